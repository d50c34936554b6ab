const LEAF_SIZE = 8;
const ROOT = 1;

/**
 * A k-d tree that finds the nearest points among those whose numbers lie in a range, and from which points can be
 * removed (Bentley, "K-d trees for semidynamic point sets", 1990). Cells that only tie are skipped, so it stays
 * quick when many points share a place.
 */
export class KdTree {
  /** Filled by `findNearest`, nearest first. */
  readonly found: Int32Array;
  private readonly foundSquare: Float64Array;
  private foundCount = 0;

  /** A cell's points are `points[start[cell]]` up to `points[end[cell]]`; its halves are `2 cell` and `2 cell + 1`. */
  private readonly points: Int32Array;
  private readonly start: Int32Array;
  private readonly end: Int32Array;
  private readonly firstLeaf: number;
  private readonly leafOf: Int32Array;
  private readonly isRemoved: Uint8Array;
  /** Four numbers a cell: its least x and y, and its greatest. */
  private readonly box: Float64Array;
  /** The lowest and highest number of a point left in each cell. */
  private readonly lowest: Int32Array;
  private readonly highest: Int32Array;

  // The query under way.
  private centre = 0;
  private wanted = 0;
  private from = 0;
  private to = 0;
  private minX = -Infinity;
  private maxX = Infinity;
  private minY = -Infinity;
  private maxY = Infinity;

  /** Holds the points 0 to `count - 1`. O(n log n), expected. */
  constructor(
    private readonly x: Float64Array,
    private readonly y: Float64Array,
    count: number,
  ) {
    this.firstLeaf = 2 ** Math.max(Math.ceil(Math.log2(count / LEAF_SIZE)), 0);
    this.found = new Int32Array(count);
    this.foundSquare = new Float64Array(count);
    this.points = new Int32Array(count).map((_, point) => point);
    this.leafOf = new Int32Array(count);
    this.isRemoved = new Uint8Array(count);
    this.start = new Int32Array(2 * this.firstLeaf);
    this.end = new Int32Array(2 * this.firstLeaf);
    this.lowest = new Int32Array(2 * this.firstLeaf);
    this.highest = new Int32Array(2 * this.firstLeaf);
    this.box = new Float64Array(8 * this.firstLeaf);
    this.build(ROOT, 0, count);
    this.restoreAll();
  }

  restoreAll(): void {
    this.isRemoved.fill(0);
    for (let cell = 2 * this.firstLeaf - 1; cell >= ROOT; cell--) this.updateRange(cell);
  }

  remove(point: number): void {
    this.isRemoved[point] = 1;
    for (let cell = this.leafOf[point]; cell >= ROOT; cell >>= 1) {
      if (point !== this.lowest[cell] && point !== this.highest[cell]) break;
      this.updateRange(cell);
    }
  }

  /** Finds up to `wanted` other points nearest to `centre`, of those numbered `from` to `to`. Returns how many. */
  findNearest(centre: number, wanted: number, from: number, to: number): number {
    this.centre = centre;
    this.wanted = wanted;
    this.from = from;
    this.to = to;
    this.foundCount = 0;
    // From the centre's own leaf outwards, so that near points soon rule out most cells.
    this.searchLeaf(this.leafOf[centre]);
    for (let cell = this.leafOf[centre]; cell > ROOT; cell >>= 1) {
      if (this.squareToCell(cell ^ 1) < this.squareToBeat) this.search(cell ^ 1);
    }
    return this.foundCount;
  }

  /**
   * As `findNearest`, but of the points in one quadrant round `centre`, 0 to 3. Each quadrant has one half axis, and
   * none has the centre's own place. Coordinates must be whole numbers.
   */
  findInQuadrant(centre: number, wanted: number, quadrant: number): number {
    if (quadrant === 0 || quadrant === 3) this.minX = this.x[centre] + (quadrant === 0 ? 1 : 0);
    else this.maxX = this.x[centre] - (quadrant === 2 ? 1 : 0);
    if (quadrant < 2) this.minY = this.y[centre] + (quadrant === 1 ? 1 : 0);
    else this.maxY = this.y[centre] - (quadrant === 3 ? 1 : 0);
    const count = this.findNearest(centre, wanted, 0, this.points.length);
    this.minX = this.minY = -Infinity;
    this.maxX = this.maxY = Infinity;
    return count;
  }

  private search(cell: number): void {
    if (cell >= this.firstLeaf) return this.searchLeaf(cell);
    const left = this.squareToCell(2 * cell);
    const right = this.squareToCell(2 * cell + 1);
    const nearer = 2 * cell + (right < left ? 1 : 0);
    if (Math.min(left, right) < this.squareToBeat) this.search(nearer);
    if (Math.max(left, right) < this.squareToBeat) this.search(nearer ^ 1);
  }

  private searchLeaf(cell: number): void {
    const { x, y, centre, found, foundSquare } = this;
    for (let index = this.start[cell]; index < this.end[cell]; index++) {
      const point = this.points[index];
      if (point < this.from || point > this.to || point === centre || this.isRemoved[point] === 1) continue;
      const dx = x[point] - x[centre];
      const dy = y[point] - y[centre];
      const square = dx * dx + dy * dy;
      if (square >= this.squareToBeat) continue;
      if (x[point] < this.minX || x[point] > this.maxX || y[point] < this.minY || y[point] > this.maxY)
        continue;
      if (this.foundCount < this.wanted) this.foundCount++;
      let rank = this.foundCount - 1;
      for (; rank > 0 && foundSquare[rank - 1] > square; rank--) {
        found[rank] = found[rank - 1];
        foundSquare[rank] = foundSquare[rank - 1];
      }
      found[rank] = point;
      foundSquare[rank] = square;
    }
  }

  private get squareToBeat(): number {
    return this.foundCount < this.wanted ? Infinity : this.foundSquare[this.wanted - 1];
  }

  /** Infinity if the cell has no point in the range, or none in the quadrant. */
  private squareToCell(cell: number): number {
    if (this.lowest[cell] > this.to || this.highest[cell] < this.from) return Infinity;
    const { box, x, y, centre } = this;
    if (box[4 * cell] > this.maxX || box[4 * cell + 2] < this.minX) return Infinity;
    if (box[4 * cell + 1] > this.maxY || box[4 * cell + 3] < this.minY) return Infinity;
    const dx = Math.max(box[4 * cell] - x[centre], x[centre] - box[4 * cell + 2], 0);
    const dy = Math.max(box[4 * cell + 1] - y[centre], y[centre] - box[4 * cell + 3], 0);
    return dx * dx + dy * dy;
  }

  private updateRange(cell: number): void {
    const { lowest, highest } = this;
    if (cell < this.firstLeaf) {
      lowest[cell] = Math.min(lowest[2 * cell], lowest[2 * cell + 1]);
      highest[cell] = Math.max(highest[2 * cell], highest[2 * cell + 1]);
      return;
    }
    lowest[cell] = 2 ** 31 - 1;
    highest[cell] = -1;
    for (let index = this.start[cell]; index < this.end[cell]; index++) {
      const point = this.points[index];
      if (this.isRemoved[point] === 1) continue;
      lowest[cell] = Math.min(lowest[cell], point);
      highest[cell] = Math.max(highest[cell], point);
    }
  }

  private build(cell: number, start: number, end: number): void {
    const { x, y, points, box } = this;
    this.start[cell] = start;
    this.end[cell] = end;
    const at = 4 * cell;
    box[at] = box[at + 1] = Infinity;
    box[at + 2] = box[at + 3] = -Infinity;
    for (let index = start; index < end; index++) {
      const point = points[index];
      box[at] = Math.min(box[at], x[point]);
      box[at + 1] = Math.min(box[at + 1], y[point]);
      box[at + 2] = Math.max(box[at + 2], x[point]);
      box[at + 3] = Math.max(box[at + 3], y[point]);
      this.leafOf[point] = cell;
    }
    if (cell >= this.firstLeaf) return;
    const middle = (start + end) >> 1;
    partition(points, box[at + 2] - box[at] > box[at + 3] - box[at + 1] ? x : y, start, middle, end);
    this.build(2 * cell, start, middle);
    this.build(2 * cell + 1, middle, end);
  }
}

/** Hoare's selection: no point before `middle` ends with a greater key than any from there on. */
function partition(points: Int32Array, key: Float64Array, start: number, middle: number, end: number): void {
  for (let first = start, last = end - 1, round = 1; first < last; round++) {
    // A pivot at a fixed place would take quadratic time on some regular layouts.
    const pivot = key[points[first + Math.floor(((round * Math.SQRT2) % 1) * (last - first))]];
    let low = first;
    let high = last;
    while (low <= high) {
      while (key[points[low]] < pivot) low++;
      while (key[points[high]] > pivot) high--;
      if (low > high) break;
      const held = points[low];
      points[low++] = points[high];
      points[high--] = held;
    }
    if (high < middle) first = low;
    if (middle < low) last = high;
  }
}
