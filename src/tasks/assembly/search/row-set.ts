/** A set of rows with constant-time insertion, removal and random choice. */
export class RowSet {
  /** The first `size` entries are the members. */
  readonly members: Int32Array;
  size = 0;
  private readonly index: Int32Array;

  constructor(rows: number) {
    this.members = new Int32Array(rows);
    this.index = new Int32Array(rows).fill(-1);
  }

  has(row: number): boolean {
    return this.index[row] >= 0;
  }

  set(row: number, isMember: boolean): void {
    const { members, index } = this;
    if (isMember === this.has(row)) return;
    if (isMember) {
      index[row] = this.size;
      members[this.size++] = row;
    } else {
      const last = members[--this.size];
      members[index[row]] = last;
      index[last] = index[row];
      index[row] = -1;
    }
  }
}

/** The rows whose load is above the target. */
export function rowsOver(load: Float64Array, target: number): RowSet {
  const over = new RowSet(load.length);
  for (let row = 0; row < load.length; row++) over.set(row, load[row] > target);
  return over;
}
