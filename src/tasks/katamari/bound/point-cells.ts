/** Larger leaves mean fewer cells to visit, and more pairs of points to price in each. */
const LEAF_SIZE = 10;

/**
 * A k-d tree over distinct points, which are renumbered so that each cell's are consecutive. A cell is halved at
 * the middle of its longer side, so that clusters far apart get cells of their own.
 */
export class PointCells {
  readonly x: Float64Array;
  readonly y: Float64Array;
  pointCount = 0;
  cellCount = 0;
  /** Cell `c` holds the points from `start[c]` to before `end[c]`. Cell 0 holds all. */
  readonly start: Int32Array;
  readonly end: Int32Array;
  /** The halves of cell `c` are `c + 1` and `secondHalf[c]`, which is 0 for a leaf. */
  readonly secondHalf: Int32Array;
  /** Four numbers a cell: its least x and y, and its greatest. */
  readonly box: Float64Array;

  /** Takes at least one point, with whole coordinates, and drops repeats. O(n log of the points' extent). */
  constructor(x: Float64Array, y: Float64Array) {
    this.x = x.slice();
    this.y = y.slice();
    this.start = new Int32Array(2 * x.length);
    this.end = new Int32Array(2 * x.length);
    this.secondHalf = new Int32Array(2 * x.length);
    this.box = new Float64Array(8 * x.length);
    this.build(0, x.length);
  }

  distance(from: number, to: number): number {
    const dx = this.x[from] - this.x[to];
    const dy = this.y[from] - this.y[to];
    return Math.sqrt(dx * dx + dy * dy);
  }

  squareBetween(cell: number, other: number): number {
    const { box } = this;
    const dx = gap(box[4 * cell] - box[4 * other + 2], box[4 * other] - box[4 * cell + 2]);
    const dy = gap(box[4 * cell + 1] - box[4 * other + 3], box[4 * other + 1] - box[4 * cell + 3]);
    return dx * dx + dy * dy;
  }

  squareToCell(point: number, cell: number): number {
    const { box, x, y } = this;
    const dx = gap(box[4 * cell] - x[point], x[point] - box[4 * cell + 2]);
    const dy = gap(box[4 * cell + 1] - y[point], y[point] - box[4 * cell + 3]);
    return dx * dx + dy * dy;
  }

  private build(from: number, to: number): number {
    const { x, y, box } = this;
    const cell = this.cellCount++;
    const at = 4 * cell;
    box[at] = box[at + 1] = Infinity;
    box[at + 2] = box[at + 3] = -Infinity;
    for (let point = from; point < to; point++) {
      if (x[point] < box[at]) box[at] = x[point];
      if (y[point] < box[at + 1]) box[at + 1] = y[point];
      if (x[point] > box[at + 2]) box[at + 2] = x[point];
      if (y[point] > box[at + 3]) box[at + 3] = y[point];
    }
    const width = box[at + 2] - box[at];
    const height = box[at + 3] - box[at + 1];
    this.start[cell] = this.pointCount;
    if (to - from <= LEAF_SIZE || width + height === 0) {
      for (let point = from; point < to; point++) this.keepIfNew(point, this.start[cell]);
    } else {
      const middle =
        width > height
          ? this.partition(from, to, x, box[at] + width / 2)
          : this.partition(from, to, y, box[at + 1] + height / 2);
      this.build(from, middle);
      this.secondHalf[cell] = this.build(middle, to);
    }
    this.end[cell] = this.pointCount;
    return cell;
  }

  /** Moves the points with a key under `limit` to the front, and returns where the others start. */
  private partition(from: number, to: number, key: Float64Array, limit: number): number {
    const { x, y } = this;
    let middle = from;
    for (let point = from; point < to; point++) {
      if (key[point] >= limit) continue;
      const heldX = x[point];
      const heldY = y[point];
      x[point] = x[middle];
      y[point] = y[middle];
      x[middle] = heldX;
      y[middle++] = heldY;
    }
    return middle;
  }

  /** Equal points reach the same leaf, so only that leaf needs checking. */
  private keepIfNew(point: number, leafStart: number): void {
    const { x, y } = this;
    for (let kept = leafStart; kept < this.pointCount; kept++)
      if (x[kept] === x[point] && y[kept] === y[point]) return;
    x[this.pointCount] = x[point];
    y[this.pointCount++] = y[point];
  }
}

/** The positive one of two differences, or else 0, without a branch for the processor to mispredict. */
function gap(before: number, after: number): number {
  return (before + Math.abs(before) + after + Math.abs(after)) / 2;
}
