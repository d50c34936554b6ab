import { parse } from 'csv-parse/sync';
import { InputError, reasonOf } from '../errors.js';
import { quote } from './format.js';
import type { Source } from './source.js';

export interface Row {
  line: number;
  cells: string[];
}

/** In order of preference. A comma comes last, since it is also part of numbers in files that use the others. */
const DELIMITERS = ['\t', ';', '|', ','];
/** Digits in threes, as in 1,234,567. */
const GROUPED = {
  ',': /^[-+]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d+)?$/,
  '.': /^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/,
};
const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** The readings of a number if its decimal mark is a point, and if it is a comma; NaN where it cannot be. */
function readingsOf(cell: string): [number, number] {
  const text = cell.replace(/[ '’_]/g, '').replace('−', '-');
  const byPoint = GROUPED[','].test(text) ? text.replaceAll(',', '') : text;
  const ungrouped = GROUPED['.'].test(text) ? text.replaceAll('.', '') : text;
  const byComma = ungrouped.includes('.') ? '' : ungrouped.replace(',', '.');
  const valueOf = (plain: string): number => (PLAIN.test(plain) ? Number(plain) : NaN);
  return [valueOf(byPoint), valueOf(byComma)];
}

export function isNumber(cell: string): boolean {
  return readingsOf(cell).some(Number.isFinite);
}

/**
 * Whether a number looks as if a spreadsheet had dropped digits from it. That happens unasked from 1E+11 up, and
 * otherwise shows as six digits and an exponent, or three in the "scientific" format.
 */
export function looksRounded(cell: string): boolean {
  const [, fraction = '', power] = /^[-+−]?\d(?:[.,](\d+))?e([-+]?\d+)$/i.exec(cell) ?? [];
  const exponent = Number(power);
  if (exponent >= 0 && fraction.length >= exponent) return false;
  return exponent >= 11 || [2, 5].includes(fraction.length);
}

/** A CSV file, with whichever delimiter and decimal mark a spreadsheet gave it. */
export class Spreadsheet {
  /** Without the empty ones. */
  readonly rows: Row[];
  private readonly delimiter: string;

  constructor(private readonly source: Source) {
    const lines = source.text.replace(/"[^"]*"/g, '').split('\n');
    const linesWith = (mark: string): number => lines.filter((line) => line.includes(mark)).length;
    const most = Math.max(...DELIMITERS.map(linesWith));
    this.delimiter = DELIMITERS.find((mark) => most > 0 && linesWith(mark) >= most / 2) ?? ',';
    this.rows = this.parse().filter(({ cells }) => cells.some(Boolean));
  }

  /** The number in a cell. The other cells of its column may show whether the decimal mark is a point or a comma. */
  numberIn({ line, cells }: Row, column: number): number {
    const fail = (reason: string): never => {
      throw new InputError(this.source.name, line, reason);
    };
    const readings = readingsOf(cells[column]);
    const possible = [...new Set(readings.filter(Number.isFinite))];
    if (possible.length === 0) fail(`expected a number, found ${quote(cells[column])}`);
    const marks = [0, 1].filter((mark) =>
      this.rows.every(
        (row) => !isNumber(row.cells[column] ?? '') || Number.isFinite(readingsOf(row.cells[column])[mark]),
      ),
    );
    // Where commas part the cells, the decimal mark is a point unless a number shows otherwise.
    const mark = marks.length === 1 || this.delimiter === ',' ? (marks.at(0) ?? 0) : undefined;
    if (possible.length > 1 && mark === undefined)
      fail(
        `${quote(cells[column])} may be ${possible.join(' or ')}: write it without separators, or add a decimal`,
      );
    const value = possible.length === 1 ? possible[0] : readings[mark ?? 0];
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER)
      fail(`${quote(cells[column])} is past 2^53, and would lose precision`);
    return value;
  }

  private parse(): Row[] {
    const rows: Row[] = [];
    try {
      parse(this.source.text, {
        delimiter: this.delimiter,
        relax_column_count: true,
        relax_quotes: true,
        trim: true,
        on_record(cells: string[], { lines }) {
          // A spreadsheet keeps text as text by writing it as ="0001" or '0001.
          rows.push({
            line: lines,
            cells: cells.map((cell) => cell.replace(/^="(.*)"$|^'(.*)/, '$1$2').trim()),
          });
          return null;
        },
      });
    } catch (error) {
      throw new InputError(this.source.name, (rows.at(-1)?.line ?? 0) + 1, reasonOf(error));
    }
    return rows;
  }
}
