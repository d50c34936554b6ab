import type { Budget } from '../../../base/budget.js';
import type { Random } from '../../../base/random.js';
import type { Arrangement } from './arrangement.js';
import type { NormalizedMatrix } from './normalized-matrix.js';

/** One way to bring every row of an arrangement to a target load or under. */
export interface Method {
  readonly name: string;
  /** Its share of the time on this matrix, relative to the other methods' and before its merit. 0 rules it out. */
  weight(normalized: NormalizedMatrix): number;
  /** Of the gap to the bound, the most that one target should close, where the usual share is too much. */
  readonly mostGapShare?: number;
  /** What an attempt needs before it has any chance, beyond the steps that every method gets. */
  setUpSteps?(normalized: NormalizedMatrix): number;
  /** Ends when it succeeds or the budget does. It may leave the arrangement worse. */
  attempt(arrangement: Arrangement, target: number, random: Random, budget: Budget): void;
}
