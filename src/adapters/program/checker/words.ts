import { stripVTControlCharacters } from 'node:util';
import { printable } from '../../../base/text/format.js';

/** So many lines are kept from each end of a stream. */
const END_LINES = 10;
/** The most characters in a message, and in one line of it. */
const LONGEST = { message: 900, line: 400 };

function withoutMiddle(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length / 2)} ... ${text.slice(-length / 2)}`;
}

function areAlike(one: string, other: string | undefined): boolean {
  return one.replace(/\d+/g, '') === other?.replace(/\d+/g, '');
}

/** Keeps a stream's first and last lines. Of a run that differs only in numbers, as progress does, just the ends stay. */
export function keepLine(kept: string[], line: string): void {
  if (areAlike(line, kept.at(-1)) && areAlike(line, kept.at(-2))) kept.pop();
  kept.push(line);
  if (kept.length > 2 * END_LINES) kept.splice(END_LINES, 2, '...');
}

/** One printable line. Each stream has its share of the length, so that a noisy one cannot crowd out the reason. */
export function wordsIn(streams: string[][]): string {
  const shown = (line: string): string =>
    withoutMiddle(printable(stripVTControlCharacters(line).replaceAll('\t', ' ')), LONGEST.line);
  const texts = new Set(streams.map((lines) => [...new Set(lines)].map(shown).join(' | ')).filter(Boolean));
  return [...texts].map((text) => withoutMiddle(text, LONGEST.message / texts.size)).join(' | ');
}
