import { strToU8, zipSync } from 'fflate';

/** A zip of texts by name. A pair gives an entry fflate's options too. */
export function zipOf(files) {
  const entryOf = ([text, options = {}]) => [strToU8(text), options];
  const entries = Object.entries(files).map(([name, content]) => [name, entryOf([content].flat())]);
  return Buffer.from(zipSync(Object.fromEntries(entries)));
}

export const LINK = { os: 3, attrs: 0o120777 * 2 ** 16 };
