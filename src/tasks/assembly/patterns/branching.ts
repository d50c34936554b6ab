import type { Budget } from '../../../base/budget.js';
import type { Row } from './pools.js';
import { Relaxation } from './relaxation.js';
import type { Subproblem } from './subproblem.js';

/** One level of a depth-first search. */
export interface Level {
  /** Rows that are in no solution, given the rows taken at the levels above. */
  refuted: Row[];
  /** The row that is being tried. */
  taken: Row | null;
}

/** Each level keeps its linear program. Were all as large as the first, this many bytes would hold them. */
const MOST_BYTES = 200e6;
/** For each entry of a basis's inverse and its copy, and for each value of a pattern. */
const BYTES = { inverse: 16, pattern: 40 };

export function isSmallEnoughToBranch({ rows, pools, patterns }: Subproblem): boolean {
  return rows * (BYTES.inverse * pools.value.length ** 2 + BYTES.pattern * patterns.length) <= MOST_BYTES;
}

/**
 * Branch and bound: either a pattern is a row of the solution, or it covers none. Returns the rows of a solution if
 * it finds one. It goes on from `path`, which may stem from a higher target, and leaves there how far it got.
 */
export function branch(
  subproblem: Subproblem,
  path: Level[],
  budget: Budget,
  depth = 0,
): Row[] | 'impossible' | 'unknown' {
  if (subproblem.rows === 0) return [];
  const level = (path[depth] ??= { refuted: [], taken: null });
  const dropTakenRow = (): void => {
    level.taken = null;
    path.length = depth + 1;
  };
  for (const row of level.refuted) subproblem.ruleOut(row);
  if (level.taken && level.taken.reduce((sum, value) => sum + value) > subproblem.target) dropTakenRow();
  if (!subproblem.isRuledOut.includes(false)) return 'impossible';

  const relaxation = new Relaxation(subproblem, budget);
  while (relaxation.tighten()) {
    if (budget.isSpent) return 'unknown';
    if (!level.taken) {
      const pattern = relaxation.branchingPattern();
      if (pattern === null) continue;
      level.taken = subproblem.rowOf(pattern);
    }
    const rest = branch(subproblem.without(level.taken), path, budget, depth + 1);
    if (rest === 'unknown') return rest;
    if (rest !== 'impossible') return [level.taken, ...rest];
    subproblem.ruleOut(level.taken);
    level.refuted.push(level.taken);
    dropTakenRow();
  }
  return 'impossible';
}
