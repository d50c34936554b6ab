import { largest, type Matrix } from './instance.js';

const NEWLINE = 10;
const SPACE = 32;
const ZERO = 48;
const LARGEST_INT32 = 2 ** 31 - 1;

/** Writes a whole number so that it ends just before `end`, and returns where it begins. */
function writeBefore(bytes: Uint8Array, end: number, value: number): number {
  let start = end;
  let rest = value;
  for (; rest > LARGEST_INT32; rest = Math.floor(rest / 10))
    bytes[--start] = ZERO + (rest - 10 * Math.floor(rest / 10));
  // Dividing 32-bit integers is several times quicker.
  let small = rest | 0;
  do {
    const tens = (small / 10) | 0;
    bytes[--start] = ZERO + (small - 10 * tens);
    small = tens;
  } while (small > 0);
  return start;
}

/** The heading, then a line for each row. It writes bytes, last first: a large matrix has no room for many strings. */
export function writeRows(heading: string, matrix: Matrix, rows: number): string {
  const lastColumn = matrix.length / rows - 1;
  const bytes = Buffer.allocUnsafe(heading.length + matrix.length * `${largest(matrix)} `.length);
  let start = bytes.length;
  for (let row = rows - 1; row >= 0; row--) {
    for (let column = lastColumn; column >= 0; column--) {
      bytes[--start] = column === lastColumn ? NEWLINE : SPACE;
      start = writeBefore(bytes, start, matrix[column * rows + row]);
    }
  }
  start -= heading.length;
  bytes.write(heading, start, 'latin1');
  return bytes.toString('latin1', start);
}
