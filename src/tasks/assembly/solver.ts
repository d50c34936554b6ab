import { Budget } from '../../base/budget.js';
import { perInstance } from '../../base/per-instance.js';
import type { Findings, SearchContext } from '../../model/solver.js';
import { type Answer, answerOf } from './answer.js';
import { lowerBound } from './bound.js';
import type { Instance } from './instance.js';
import { Proof, type ProofNotes } from './proof.js';
import { Arrangement } from './search/arrangement.js';
import { searchExhaustively } from './search/exhaustive.js';
import { NormalizedMatrix } from './search/normalized-matrix.js';
import { alternateMethods } from './search/portfolio.js';
import { greedyArrangement, rearrange } from './search/rearrange.js';

/** More give a better first answer, but every test waits for it. */
const FIRST_LOOK_STEPS = { rearranging: 2_000_000, exhaustive: 500_000 };
/** Of a slice, for a small, wide matrix. More proves it sooner, but is lost where the search cannot end. */
const EXHAUSTIVE_SHARE = 0.1;

/** Beyond this many, a second thread takes hundreds of megabytes only to repeat the first one's descent. */
const MOST_SHARED_CELLS = 2_000_000;

export interface Notes {
  /** No answer has a smaller largest row sum. */
  lowerBound: number;
  /** The result of one greedy pass, which stands in for a missing zero_limit. */
  greedy: number;
  /** By search method: a factor on its share of the time, which rises when it improves the answer. */
  merit: Record<string, number>;
  /** Only for a narrow matrix. */
  proof?: ProofNotes;
}

export function mergeNotes(_: Instance, known: Notes, found: Notes): Notes {
  return {
    ...found,
    lowerBound: Math.max(known.lowerBound, found.lowerBound),
    merit: { ...known.merit, ...found.merit },
    proof: (found.proof?.steps ?? 0) > (known.proof?.steps ?? 0) ? found.proof : known.proof,
  };
}

const normalizedOf = perInstance((instance: Instance) => new NormalizedMatrix(instance));

export function firstLook(instance: Instance): { answer: Answer; notes: Notes } {
  const normalized = normalizedOf(instance);
  const arrangement = greedyArrangement(normalized);
  const greedy = arrangement.peak;
  let bound = greedy;
  if (normalized.columns > 2) {
    rearrange(arrangement, Budget.of({ steps: FIRST_LOOK_STEPS.rearranging }));
    const budget = Budget.of({ steps: FIRST_LOOK_STEPS.exhaustive });
    bound = lowerBound(normalized);
    if (searchExhaustively(arrangement, bound, budget)) bound = arrangement.peak;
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
  let bound = oldBound;
  if (!proof && searchExhaustively(arrangement, bound, budget.share(EXHAUSTIVE_SHARE)))
    bound = arrangement.peak;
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
