import { type Cell, objectiveCell } from './cells.js';
import { left, right } from './columns.js';
import type { TestRow } from './rows.js';

export const TERM_COLUMNS = [left('term'), right('adds')];

/** What each named term adds to the objective. */
export function termCells({ terms = [] }: Pick<TestRow, 'terms'>): Cell[][] {
  return terms.map(({ name, value }) => [name, objectiveCell(value)]);
}
