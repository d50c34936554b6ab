import type { Screen } from '../report/columns.js';

const PLAIN_WIDTH = 100;

/** What standard output can show. */
export function screen(): Screen {
  const { isTTY, columns } = process.stdout;
  const { NO_COLOR, TERM } = process.env;
  return { width: (isTTY && columns) || PLAIN_WIDTH, hasColour: isTTY && !NO_COLOR && TERM !== 'dumb' };
}
