import { InputError } from './errors.js';
import { quote } from './format.js';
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

/**
 * Reads whitespace-separated numbers. Every fault is an InputError that gives the line, what was expected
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
