import { Budget } from '../../base/budget.js';
import { perInstance } from '../../base/per-instance.js';
import type { Findings, SearchContext } from '../../model/solver.js';
import { type Answer, answerOf } from './answer.js';
import { lowerBound } from './bound.js';
import type { Instance } from './instance.js';
import type { Notes } from './notes.js';
import { Proof } from './proof.js';
import { Arrangement } from './search/arrangement.js';
import { MOST_EXHAUSTIVE_CELLS, searchExhaustively } from './search/exhaustive.js';
import { NormalizedMatrix } from './search/normalized-matrix.js';
import { alternateMethods } from './search/portfolio.js';
import { greedyArrangement, rearrange } from './search/rearrange.js';

/** More give a better first answer, but every test waits for it. */
const FIRST_LOOK_STEPS = { rearranging: 2_000_000, exhaustive: 500_000 };
/** Of a slice, for a small, wide matrix. More proves it sooner, but is lost where the search cannot end. */
const EXHAUSTIVE_SHARE = 0.1;

/** Beyond this many, a second thread takes hundreds of megabytes only to repeat the first one's descent. */
const MOST_SHARED_CELLS = 2_000_000;

const normalizedOf = perInstance((instance: Instance) => new NormalizedMatrix(instance));

/** The bound, raised to the arrangement's own peak if a search of all arrangements ends within the budget. */
function exhaustiveBound(arrangement: Arrangement, bound: number, budget: Budget): number {
  return arrangement.item.length <= MOST_EXHAUSTIVE_CELLS && searchExhaustively(arrangement, bound, budget)
    ? arrangement.peak
    : bound;
}

export function firstLook(instance: Instance): { answer: Answer; notes: Notes } {
  const normalized = normalizedOf(instance);
  const arrangement = greedyArrangement(normalized);
  const greedy = arrangement.peak;
  let bound = greedy;
  if (normalized.columns > 2) {
    rearrange(arrangement, Budget.of({ steps: FIRST_LOOK_STEPS.rearranging }));
    bound = exhaustiveBound(
      arrangement,
      lowerBound(normalized),
      Budget.of({ steps: FIRST_LOOK_STEPS.exhaustive }),
    );
  }
  const notes = { lowerBound: normalized.rowSumOf(bound), greedy: normalized.rowSumOf(greedy), merit: {} };
  return { answer: answerOf(instance, arrangement.toMatrix()), notes };
}

export function isSearchedAlone({ rows, columns }: Instance): boolean {
  return rows * columns > MOST_SHARED_CELLS;
}

export function search(instance: Instance, context: SearchContext<Answer, Notes>): Findings<Notes> {
  const { random, budget, best, notes, offer, lane = 0 } = context;
  const reportProgress = (): void => budget.poll();
  reportProgress();
  const normalized = normalizedOf(instance);
  const arrangement = Arrangement.of(normalized, best.matrix, reportProgress);
  let offered = arrangement.peak;
  const offerIfBetter = (): void => {
    if (arrangement.peak < offered) offer(() => answerOf(instance, arrangement.toMatrix()));
    offered = arrangement.peak;
  };

  // An imported answer may be worse than one greedy pass.
  if (best.claim > notes.greedy) arrangement.copyFrom(greedyArrangement(normalized, reportProgress));
  const oldBound = normalized.loadOf(notes.lowerBound);
  const proof = Proof.of(arrangement, notes.proof);
  let bound = proof ? oldBound : exhaustiveBound(arrangement, oldBound, budget.share(EXHAUSTIVE_SHARE));
  offerIfBetter();
  // Only one lane works on the proof, since a second would repeat it.
  const proofShare = proof && lane === 0 ? proof.share : 0;
  const searchBudget = proofShare > 0 ? budget.share(1 - proofShare) : budget;
  const merit = alternateMethods(arrangement, bound, notes.merit, random, searchBudget, offerIfBetter);
  if (proof && proofShare > 0) bound = proof.advance(bound, budget, offerIfBetter);
  return {
    notes: { ...notes, lowerBound: normalized.rowSumOf(bound), merit, proof: proof?.notes },
    isRepeat: normalized.rowSumOf(offered) === best.claim && bound === oldBound,
  };
}
