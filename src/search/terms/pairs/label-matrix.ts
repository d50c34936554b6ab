/**
 * A term's value for each two labels. Each row is also listed by where it differs from its commonest value, since what
 * all of an item's labels share does not matter in choosing between them.
 */
export class LabelMatrix {
  /** A row's exceptions are those from `starts[row]` up to `starts[row + 1]`. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly excesses: Float64Array;
  /** Each row's commonest value. */
  readonly usuals: Float64Array;
  readonly diagonal: Float64Array;

  constructor(
    readonly size: number,
    readonly values: Float64Array,
  ) {
    const [columns, excesses]: number[][] = [[], []];
    this.diagonal = new Float64Array(size).map((_, label) => values[label * size + label]);
    this.usuals = new Float64Array(size);
    this.starts = new Int32Array(size + 1);
    for (let label = 0; label < size; label++) {
      const row = values.subarray(label * size, (label + 1) * size);
      const usual = (this.usuals[label] = majorityOf(row));
      for (let column = 0; column < size; column++) {
        if (row[column] === usual) continue;
        columns.push(column);
        excesses.push(row[column] - usual);
      }
      this.starts[label + 1] = columns.length;
    }
    this.columns = Int32Array.from(columns);
    this.excesses = Float64Array.from(excesses);
  }

  /** Undefined if it would be the same. */
  transposed(): LabelMatrix | undefined {
    const { size, values } = this;
    const turned = values.map((_, at) => values[(at % size) * size + Math.floor(at / size)]);
    return turned.every((value, at) => value === values[at]) ? undefined : new LabelMatrix(size, turned);
  }
}

/** The value that more than half have, if there is one; otherwise any (Boyer and Moore). */
function majorityOf(row: Float64Array): number {
  let [candidate, lead] = [0, 0];
  for (const value of row) {
    if (lead === 0) candidate = value;
    lead += value === candidate ? 1 : -1;
  }
  return candidate;
}
