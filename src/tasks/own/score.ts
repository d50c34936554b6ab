import { type Assessment, type Goal, isBetter, type Objective } from '../task.js';

const RELATIVE_MAX_SCORE = 100;

/** How a user's task is scored. Both parts are optional. */
export interface Scoring {
  goal: Goal;
  bound?: number;
  formula?: { maxScore: number; pointsFor(objective: number): number };
}

/** The lesser over the greater, as contests that score against the best do; and sound for any signs. */
function shareOfBest(objective: number, best: number): number {
  if (objective === best) return 1;
  return Math.max(1 - Math.abs(objective - best) / Math.max(Math.abs(objective), Math.abs(best)), 0);
}

export function assessOwn(
  { goal, bound, formula }: Scoring,
  objective: Objective | null,
  bestSeen: Objective | null,
): Assessment {
  // An answer that beats a bound shows it to be none.
  const isSound = bound !== undefined && !(bestSeen !== null && isBetter(goal, bestSeen, bound));
  const standing = { isOptimal: isSound && objective === bound, bound: isSound ? bound : null };
  if (formula) {
    const score = objective === null ? 0 : formula.pointsFor(Number(objective));
    return { ...standing, score, maxScore: formula.maxScore, reference: { kind: 'official' } };
  }
  return {
    ...standing,
    score: objective === null ? 0 : RELATIVE_MAX_SCORE * shareOfBest(Number(objective), Number(bestSeen)),
    maxScore: RELATIVE_MAX_SCORE,
    reference:
      bestSeen === null ? null : { kind: bestSeen === standing.bound ? 'proved' : 'estimated', bestSeen },
    referenceValue: bestSeen,
  };
}
