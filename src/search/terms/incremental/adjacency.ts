/** Rows of whole numbers in one array. A row that outgrows its room moves to the end, with twice as much. */
export class Adjacency {
  entries: Int32Array;
  readonly starts: Int32Array;
  readonly counts: Int32Array;
  private readonly rooms: Int32Array;
  /** How much of `entries` has been given to rows. */
  used = 0;

  constructor(rowCount: number, room = rowCount) {
    this.entries = new Int32Array(room);
    this.starts = new Int32Array(rowCount);
    this.counts = new Int32Array(rowCount);
    this.rooms = new Int32Array(rowCount);
  }

  at(row: number, place: number): number {
    return this.entries[this.starts[row] + place];
  }

  add(row: number, value: number): void {
    const count = this.counts[row];
    if (count === this.rooms[row]) this.reserve(row, 2 * count + 1);
    this.entries[this.starts[row] + this.counts[row]++] = value;
  }

  /** The row's last entry takes its place. */
  remove(row: number, value: number): void {
    const { entries } = this;
    let at = this.starts[row];
    const last = at + --this.counts[row];
    while (entries[at] !== value) at++;
    entries[at] = entries[last];
  }

  replace(row: number, values: Int32Array, count: number): void {
    const room = this.rooms[row];
    if (count > room) this.reserve(row, Math.max(count, 2 * room));
    const { entries } = this;
    const start = this.starts[row];
    for (let at = 0; at < count; at++) entries[start + at] = values[at];
    this.counts[row] = count;
  }

  /** For each value under `valueCount`, the rows that hold it. */
  transposed(valueCount: number): Adjacency {
    const { entries, starts, counts } = this;
    const other = new Adjacency(valueCount, this.used);
    for (let row = 0; row < counts.length; row++)
      for (let at = 0; at < counts[row]; at++) other.rooms[entries[starts[row] + at]]++;
    for (let value = 0; value < valueCount; value++) {
      other.starts[value] = other.used;
      other.used += other.rooms[value];
    }
    for (let row = 0; row < counts.length; row++)
      for (let at = 0; at < counts[row]; at++) other.add(entries[starts[row] + at], row);
    return other;
  }

  private reserve(row: number, room: number): void {
    if (this.used + room > this.entries.length) {
      const larger = new Int32Array(Math.ceil(1.5 * (this.used + room)));
      larger.set(this.entries);
      this.entries = larger;
    }
    const { entries, used } = this;
    const start = this.starts[row];
    for (let at = 0; at < this.counts[row]; at++) entries[used + at] = entries[start + at];
    this.starts[row] = used;
    this.rooms[row] = room;
    this.used += room;
  }
}
