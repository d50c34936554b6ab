import { InputError } from '../errors.js';
import { plural, quote } from './format.js';
import type { Source } from './source.js';

const SPACE = 32;
const TAB = 9;
const CARRIAGE_RETURN = 13;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;

function isSpace(code: number): boolean {
  return code === SPACE || (code >= TAB && code <= CARRIAGE_RETURN);
}

/** A line that has been taken from a reader. Each method gives all that it holds, which may be nothing. */
export interface Line {
  /** Without the line's end. */
  text: string;
  words(): string[];
  integers(what: string, min: number, max: number): number[];
  decimals(what: string): number[];
}

/**
 * Reads numbers, words, lines and grids. Every fault is an InputError that gives the line, what was expected
 * and what was found. `what` names a value for such a message: "a weight".
 */
export class NumberReader {
  private readonly text: string;
  private wordStart = 0;
  private offset = 0;

  constructor(private readonly source: Source) {
    this.text = source.text;
  }

  /** `min` and `max` must be safe integers. */
  integer(what: string, min: number, max: number): number {
    const { text } = this;
    let offset = this.skipSpace();
    const sign = text.charCodeAt(offset);
    if (sign === MINUS || sign === PLUS) offset++;
    const firstDigit = offset;
    let value = 0;
    for (; offset < text.length; offset++) {
      const digit = text.charCodeAt(offset) - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (sign === MINUS) value = 0 - value;
    this.offset = offset;
    const isWholeWord = offset > firstDigit && (offset === text.length || isSpace(text.charCodeAt(offset)));
    if (isWholeWord && value >= min && value <= max) return value;
    return this.failExpecting(`${what} (a whole number from ${min} to ${max})`);
  }

  integers(count: number, what: string, min: number, max: number): Float64Array {
    const values = new Float64Array(count);
    for (let index = 0; index < count; index++) values[index] = this.integer(what, min, max);
    return values;
  }

  /** A whole number of any size that is not negative. */
  bigInteger(what: string): bigint {
    return BigInt(this.matching(/^\+?\d{1,1000}$/, `${what} (a whole number)`));
  }

  /** A number that may have a sign and a fraction. */
  decimal(what: string): number {
    const value = Number(
      this.matching(/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i, `${what} (a number like 12.5)`),
    );
    return Number.isFinite(value) ? value : this.failExpecting(what);
  }

  /** Whatever comes before the next space. */
  word(what: string): string {
    return this.matching(/./, what);
  }

  /** Another reader that goes on from here. */
  fork(): NumberReader {
    const reader = new NumberReader(this.source);
    reader.offset = this.offset;
    return reader;
  }

  /** The next whole line, even if it is blank. A line that has been begun must have nothing left on it. */
  line(what: string): Line {
    if (this.offset > 0 && this.text[this.offset - 1] !== '\n') {
      if (this.hasWordBefore(this.endOfLine())) this.failAtNextWord(`the end of the line before ${what}`);
      this.restOfLine();
    }
    if (this.offset === this.text.length) this.failAtNextWord(what);
    return this.restOfLine();
  }

  /** What follows the word last read on its line, which may be nothing. */
  restOfLine(): Line {
    const [start, end] = [this.offset, this.endOfLine()];
    this.wordStart = start;
    this.offset = Math.min(end + 1, this.text.length);
    return {
      text: this.text.slice(start, end),
      words: () => this.readBetween(start, end, () => this.word('a word')),
      integers: (what, min, max) => this.readBetween(start, end, () => this.integer(what, min, max)),
      decimals: (what) => this.readBetween(start, end, () => this.decimal(what)),
    };
  }

  /**
   * A line for each row, of exactly `columns` characters, all among `allowed` if that is given. Blank lines and
   * spaces around a row are passed over, unless a space is allowed.
   */
  grid(rows: number, columns: number, what: string, allowed?: string): string[] {
    const grid: string[] = [];
    const characters = allowed === undefined ? undefined : new Set(allowed);
    while (grid.length < rows) {
      const name = `row ${grid.length + 1} of ${what}`;
      const { text } = this.line(name);
      const row = characters?.has(' ') ? text : text.trim();
      if (row === '' && columns > 0 && !characters?.has(' ')) continue;
      let width = 0;
      for (const cell of row) {
        width++;
        if (characters && !characters.has(cell))
          this.fail(
            `expected one of ${quote(allowed ?? '')} in column ${width} of ${name}, found ${quote(cell)}`,
          );
      }
      if (width !== columns)
        this.fail(`expected ${name} (${plural(columns, 'character')}), found ${width}: ${quote(row)}`);
      grid.push(row);
    }
    return grid;
  }

  /** Whether only spaces and blank lines are left. */
  get isAtEnd(): boolean {
    return !this.hasWordBefore(this.text.length);
  }

  get hasBegun(): boolean {
    return this.offset > 0;
  }

  /** Refuses anything left over, since that means a count in the file was wrong. */
  end(): void {
    if (this.skipSpace() < this.text.length) this.failExpecting('the end of the file');
  }

  /** Fails at the line of the word last read. */
  fail(reason: string): never {
    const place = Math.min(this.wordStart, this.text.trimEnd().length);
    let line = this.source.firstLine ?? 1;
    for (let at = this.text.indexOf('\n'); at >= 0 && at < place; at = this.text.indexOf('\n', at + 1))
      line++;
    throw new InputError(this.source.name, line, reason);
  }

  private endOfLine(): number {
    const end = this.text.indexOf('\n', this.offset);
    return end < 0 ? this.text.length : end;
  }

  private hasWordBefore(end: number): boolean {
    for (let at = this.offset; at < end; at++) if (!isSpace(this.text.charCodeAt(at))) return true;
    return false;
  }

  /** Goes back to a line that was taken, so that a fault in it is reported at its own line. */
  private readBetween<Value>(start: number, end: number, read: () => Value): Value[] {
    const { offset, wordStart } = this;
    const values: Value[] = [];
    this.offset = start;
    try {
      while (this.hasWordBefore(end)) values.push(read());
    } finally {
      this.offset = offset;
      this.wordStart = wordStart;
    }
    return values;
  }

  private failAtNextWord(expected: string): never {
    this.skipSpace();
    return this.failExpecting(expected);
  }

  private matching(pattern: RegExp, expected: string): string {
    this.skipSpace();
    const word = this.currentWord();
    return pattern.test(word) ? word : this.failExpecting(expected);
  }

  private failExpecting(expected: string): never {
    const word = this.currentWord();
    return this.fail(`expected ${expected}, found ${word === '' ? 'the end of the file' : quote(word)}`);
  }

  private currentWord(): string {
    this.offset = this.wordStart;
    while (this.offset < this.text.length && !isSpace(this.text.charCodeAt(this.offset))) this.offset++;
    return this.text.slice(this.wordStart, this.offset);
  }

  private skipSpace(): number {
    let { offset } = this;
    while (offset < this.text.length && isSpace(this.text.charCodeAt(offset))) offset++;
    return (this.wordStart = offset);
  }
}
