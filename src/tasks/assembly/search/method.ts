import type { Budget } from '../../../search/budget.js';
import type { Random } from '../../../search/random.js';
import type { Plan } from './plan.js';
import type { Stock } from './stock.js';

/** One way to bring every row of a plan to a target load or under. */
export interface Method {
  readonly name: string;
  /** How promising it is for this shape, before any experience; 0 rules it out. */
  promise(stock: Stock): number;
  /** What an attempt needs before it has any chance, beyond the steps that every method gets. */
  setUpSteps?(stock: Stock): number;
  /** Ends when it succeeds or the budget does. It may leave the plan worse. */
  attempt(plan: Plan, target: number, random: Random, budget: Budget): void;
}
