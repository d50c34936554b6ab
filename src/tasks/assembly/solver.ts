import { Budget } from '../../search/budget.js';
import { perInstance } from '../per-instance.js';
import type { Findings, SearchContext } from '../task.js';
import { type Answer, answerOf } from './answer.js';
import { lowerBound } from './bound.js';
import type { Instance } from './instance.js';
import type { Notes } from './notes.js';
import { Proof } from './proof.js';
import { exhaust, MOST_EXHAUSTIVE_CELLS } from './search/exhaustive.js';
import { Plan } from './search/plan.js';
import { compete } from './search/portfolio.js';
import { greedyPlan, rearrange } from './search/rearrange.js';
import { Stock } from './search/stock.js';

const FIRST_LOOK_STEPS = { rearranging: 2_000_000, exhaustive: 500_000 };
const EXHAUSTIVE_SHARE = 0.1;

/** Beyond this, a second thread takes hundreds of megabytes only to repeat the first one's descent. */
const MOST_SHARED_CELLS = 2_000_000;

const stockOf = perInstance((instance: Instance) => new Stock(instance));

/** The bound, raised to the plan's own peak if a search of all plans ends within the budget. */
function boundByExhaustion(plan: Plan, bound: number, budget: Budget): number {
  return plan.item.length <= MOST_EXHAUSTIVE_CELLS && exhaust(plan, bound, budget) ? plan.peak : bound;
}

export function firstLook(instance: Instance): { answer: Answer; notes: Notes } {
  const stock = stockOf(instance);
  const plan = greedyPlan(stock);
  const greedy = plan.peak;
  let bound = greedy;
  if (stock.columns > 2) {
    rearrange(plan, Budget.of({ steps: FIRST_LOOK_STEPS.rearranging }));
    bound = boundByExhaustion(plan, lowerBound(stock), Budget.of({ steps: FIRST_LOOK_STEPS.exhaustive }));
  }
  const notes = { lowerBound: stock.rowSumOf(bound), greedy: stock.rowSumOf(greedy), merit: {} };
  return { answer: answerOf(instance, plan.toMatrix()), notes };
}

export function isSearchedAlone({ rows, columns }: Instance): boolean {
  return rows * columns > MOST_SHARED_CELLS;
}

export function search(instance: Instance, context: SearchContext<Answer, Notes>): Findings<Notes> {
  const { random, budget, best, notes, offer, lane = 0 } = context;
  const reportProgress = (): void => budget.spend(0);
  reportProgress();
  const stock = stockOf(instance);
  const plan = Plan.of(stock, best.matrix, reportProgress);
  let offered = plan.peak;
  const offerIfBetter = (): void => {
    if (plan.peak < offered) offer(() => answerOf(instance, plan.toMatrix()));
    offered = plan.peak;
  };

  // An answer from elsewhere may be no better than the input's own order.
  if (best.claim > notes.greedy) plan.copyFrom(greedyPlan(stock, reportProgress));
  const oldBound = stock.loadOf(notes.lowerBound);
  const proof = Proof.of(plan, notes.proof);
  let bound = proof ? oldBound : boundByExhaustion(plan, oldBound, budget.share(EXHAUSTIVE_SHARE));
  offerIfBetter();
  // Only one lane works on the proof, since a second would repeat it.
  const proofShare = proof && lane === 0 ? proof.share : 0;
  const searchBudget = proofShare > 0 ? budget.share(1 - proofShare) : budget;
  const merit = compete(plan, bound, notes.merit, random, searchBudget, offerIfBetter);
  if (proof && proofShare > 0) bound = proof.advance(bound, budget, offerIfBetter);
  return {
    notes: { ...notes, lowerBound: stock.rowSumOf(bound), merit, proof: proof?.notes },
    isRepeat: stock.rowSumOf(offered) === best.claim && bound === oldBound,
  };
}
