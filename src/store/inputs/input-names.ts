import { parse } from 'node:path';

export const BEST_KNOWN = 'best-known.csv';

export function isBestKnown(file: string): boolean {
  return file.toLowerCase() === BEST_KNOWN;
}

/** False for what a system or an archiver adds to a folder. */
export function isVisible(name: string): boolean {
  return !/^(\.|(__MACOSX|Thumbs\.db|desktop\.ini|Icon\r)$)/i.test(name);
}

/** `NAME.in` and `NAME.in.txt` are inputs wherever they lie. */
export function hasInputEnding(file: string): boolean {
  return /.\.in(\.txt)?$/is.test(file);
}

/** A file's name without its ending. A number is no ending, so `case.1` and `case.2` stay apart. */
export function nameOf(path: string): string {
  const { base, name, ext } = parse(path);
  if (/^\.\d+$/.test(ext)) return base;
  return /^(.+)\.in\.txt$/is.exec(base)?.[1] ?? name;
}

/** Whether a file can be an input in a folder that has no `NAME.in`. */
export function mayBeInput(file: string): boolean {
  return !isBestKnown(file) && !/\.(ans|md)$/i.test(file);
}

/** The last number in a name, as it is written there. */
export function numberIn(name: string): string | undefined {
  return name.match(/\d+/g)?.at(-1);
}

export function withoutPadding(digits: string): string {
  return digits.replace(/^0+(?=\d)/, '');
}
