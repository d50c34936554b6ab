import type { Assessment, Objective, Reference } from '../../model/scoring.js';
import type { Instance, OfficialLimits } from './instance.js';
import type { Notes } from './solver.js';

const MAX_SCORE = 10;

/** The official formula, in integers. */
function pointsFor(result: number, { zeroLimit, bestResult }: OfficialLimits): number {
  if (result <= bestResult) return MAX_SCORE;
  if (result >= zeroLimit) return 0;
  return Number((BigInt(MAX_SCORE) * BigInt(zeroLimit - result)) / BigInt(zeroLimit - bestResult));
}

export function assess({ official }: Instance, objective: Objective | null, notes: Notes | null): Assessment {
  const result = objective === null ? Infinity : Number(objective);
  const bound = notes?.lowerBound ?? null;
  const isOptimal = result === bound;
  const standing = { isOptimal, bound, maxScore: MAX_SCORE };
  const limits = official ?? (notes && { zeroLimit: notes.greedy, bestResult: notes.lowerBound });
  if (!limits) return { ...standing, score: objective === null ? 0 : null, reference: null };
  const reference: Reference = official
    ? { kind: 'official', ...limits, isNewRecord: result < limits.bestResult }
    : { kind: isOptimal ? 'proved' : 'estimated', ...limits };
  return { ...standing, score: pointsFor(result, limits), reference, referenceValue: limits.bestResult };
}
