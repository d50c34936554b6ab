import type { Milestone } from '../../model/record.js';
import { type Goal, isBetter, type Objective } from '../../model/scoring.js';

type History = readonly Milestone[];

/** A run's milestones are thinned to about this ratio of search time apart. More is smaller, but coarser. */
const SPACING = 1.05;

/** The history itself if the milestone adds nothing to it. */
export function withMilestone(history: History, milestone: Milestone): History {
  const { objective, points, run, seconds } = milestone;
  const [last, beforeLast] = [history.at(-1), history.at(-2)];
  if (last?.objective === objective)
    return last.points === points ? history : history.with(-1, { ...last, points });
  const isCrowded = beforeLast?.run === run && seconds < beforeLast.seconds * SPACING;
  return isCrowded && !last?.isInherited ? history.with(-1, milestone) : [...history, milestone];
}

/** The last milestone that beat all before it, so not a worse answer put in outputs/, nor the better one's return. */
export function lastImprovement(history: History, goal: Goal | undefined): Milestone | undefined {
  let last: Milestone | undefined;
  for (const milestone of history) {
    const { objective } = milestone;
    if (!last || (objective !== last.objective && !isBetter(goal, last.objective, objective)))
      last = milestone;
  }
  return last;
}

export function objectiveAfter(history: History, run: number): Objective | null {
  return history.findLast((milestone) => milestone.run <= run)?.objective ?? null;
}

export function objectiveBefore(history: History, run: number): Objective | null {
  const isEarlier = (one: Milestone): boolean =>
    one.run < run || (one.run === run && one.isInherited === true);
  return history.findLast(isEarlier)?.objective ?? null;
}
