import { basename, join } from 'node:path';
import { addTo } from '../../base/collections.js';
import { InputError, reasonOf } from '../../base/errors.js';
import { foldName } from '../../base/text/file-names.js';
import { plural, quote } from '../../base/text/format.js';
import { isNumber, looksRounded, type Row, Spreadsheet } from '../../base/text/spreadsheet.js';
import type { Input } from '../../model/test.js';
import { listFolder, readSource } from '../files/reading.js';
import { BEST_KNOWN, isBestKnown, mayBeInput, nameOf } from './input-names.js';

const HEADINGS = { input: /^input$/i, objective: /^objective$/i };

/** Spreadsheets turn a name like 0007 into 7, and people are loose about capitals. */
function looseName(name: string): string {
  return foldName(name).replace(/^0+(?=\d+(#|$))/, '');
}

/** `best-known.csv` in a folder of inputs. A fault in it loses only its figures, so it is only a warning. */
export class BestKnown {
  private readonly path: string;
  private readonly sheet: Spreadsheet | undefined;
  private readonly rowsByName = new Map<string, Row[]>();
  private readonly inputNames: Set<string>;
  private columns = { input: 0, objective: 1 };

  constructor(
    folder: string,
    private readonly warn: (message: string) => void,
  ) {
    const files = listFolder(folder);
    this.inputNames = new Set(files.filter(mayBeInput).map(nameOf));
    const name = files.find(isBestKnown);
    this.path = join(folder, name ?? BEST_KNOWN);
    try {
      this.sheet = name ? new Spreadsheet(readSource(this.path)) : undefined;
      if (this.sheet?.rows.length) this.index(this.sheet.rows);
      this.warnOfUnknownNames(files);
      this.warnOfRounding();
    } catch (error) {
      warn(reasonOf(error));
    }
  }

  readonly figuresFor = ({ name, source }: Input, testCount: number): (number | null)[] => {
    const figures = Array.from({ length: testCount }, (_, index) => {
      const suffixes = testCount === 1 ? ['', '#1'] : [`#${index + 1}`];
      const names = [name, basename(source.name)].flatMap((one) => suffixes.map((suffix) => one + suffix));
      try {
        return this.figureFor(names);
      } catch (error) {
        this.warn(reasonOf(error));
        return null;
      }
    });
    const whole = testCount > 1 ? this.rowsByName.get(looseName(name))?.at(0) : undefined;
    if (whole)
      this.warn(`${this.path}, line ${whole.line}: ${name} has several tests, so name one, as in ${name}#1`);
    return figures;
  };

  private index(rows: Row[]): void {
    const columnOf = ({ cells }: Row, heading: RegExp): number =>
      cells.findIndex((cell) => heading.test(cell));
    const header = rows.find(
      (row) => columnOf(row, HEADINGS.input) >= 0 && columnOf(row, HEADINGS.objective) >= 0,
    );
    if (header)
      this.columns = {
        input: columnOf(header, HEADINGS.input),
        objective: columnOf(header, HEADINGS.objective),
      };
    const { input, objective } = this.columns;
    const body = rows.filter(({ line }) => line > (header?.line ?? 0));
    if (!header && !body.some(({ cells }) => isNumber(cells[objective] ?? '')))
      throw new InputError(this.path, rows[0].line, 'expected rows of input,objective');
    for (const row of body.filter(({ cells }) => cells[input] && cells[objective])) {
      addTo(this.rowsByName, looseName(row.cells[input]), row);
      // An unquoted 1,234 would otherwise pass for 1.
      if (row.cells.slice(header?.cells.length ?? 2).some((cell) => /^\d+(\.\d+)?$/.test(cell)))
        row.cells[objective] = `${row.cells.slice(objective).join(',')} in several cells`;
    }
  }

  /** A mistyped name would otherwise just leave its test without a figure. */
  private warnOfUnknownNames(files: string[]): void {
    const stems = files.flatMap((file) =>
      file.split('.').map((_, at, parts) => parts.slice(0, at + 1).join('.')),
    );
    const known = new Set(stems.map(looseName));
    const unknown = [...this.rowsByName]
      .filter(([name]) => !known.has(name.replace(/#\d+$/, '')))
      .flatMap(([, rows]) => rows.filter(({ cells }) => isNumber(cells[this.columns.objective])));
    const first = unknown.at(0);
    if (!first) return;
    const others = unknown.length > 1 ? `, nor for ${plural(unknown.length - 1, 'more row')}` : '';
    this.warn(
      `${this.path}, line ${first.line}: there is no input ${quote(first.cells[this.columns.input])}${others}`,
    );
  }

  private warnOfRounding(): void {
    const { objective } = this.columns;
    const rows = [...this.rowsByName.values()].flat().filter(({ cells }) => looksRounded(cells[objective]));
    if (rows.length === 0) return;
    const others = rows.length > 1 ? ` and ${rows.length - 1} more` : '';
    this.warn(
      `${this.path}, line ${rows[0].line}: a spreadsheet may have rounded ${quote(rows[0].cells[objective])}${others}, ` +
        'so a close answer may only seem ahead or behind: write all the digits',
    );
  }

  private figureFor(names: string[]): number | null {
    const alike = [...new Set(names.map(looseName))].flatMap((name) => this.rowsByName.get(name) ?? []);
    const exact = alike.filter(({ cells }) => names.includes(cells[this.columns.input]));
    const isAnothers = ({ cells }: Row): boolean =>
      this.inputNames.has(cells[this.columns.input].replace(/#\d+$/, ''));
    const rows = exact.length > 0 ? exact : alike.filter((row) => !isAnothers(row));
    const figures = rows.map((row) => this.sheet?.numberIn(row, this.columns.objective) ?? null);
    const other = rows.find((_, index) => figures[index] !== figures[0]);
    if (other)
      throw new InputError(this.path, other.line, `${names[0]} has another figure on line ${rows[0].line}`);
    return figures.at(0) ?? null;
  }
}
