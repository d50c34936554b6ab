import { type Goal, isBetter, type Objective } from '../../model/scoring.js';
import type { Provenance } from './solver-record.js';

/** A moment at which a test's best answer changed. */
export interface Milestone {
  run: number;
  at: string;
  /** The test's search time so far, over all runs. */
  seconds: number;
  objective: Objective;
  /** Only if the judge gives points beside the objective. */
  points?: number;
  /** Absent if the answer came from a file. */
  foundBy?: Provenance;
  /** The run found this answer in outputs/ when it began, and earns no credit for it. */
  isInherited?: true;
}

/** A run's milestones are thinned to about this ratio of search time apart. More is smaller, but coarser. */
const SPACING = 1.05;

/** Returns false if the objective is the same as the last milestone's. */
export function addMilestone(history: Milestone[], milestone: Milestone): boolean {
  const last = history.at(-1);
  if (last?.objective === milestone.objective) {
    last.points = milestone.points;
    return false;
  }
  const beforeLast = history.at(-2);
  const isCrowded = beforeLast?.run === milestone.run && milestone.seconds < beforeLast.seconds * SPACING;
  if (isCrowded && !last?.isInherited) history.pop();
  history.push(milestone);
  return true;
}

/** The last milestone that beat all before it, so not a worse answer put in outputs/, nor the better one's return. */
export function lastImprovement(history: Milestone[], goal: Goal | undefined): Milestone | undefined {
  let last: Milestone | undefined;
  for (const milestone of history) {
    const { objective } = milestone;
    if (!last || (objective !== last.objective && !isBetter(goal, last.objective, objective)))
      last = milestone;
  }
  return last;
}

export function objectiveAfter(history: Milestone[], run: number): Objective | null {
  return history.findLast((milestone) => milestone.run <= run)?.objective ?? null;
}

export function objectiveBefore(history: Milestone[], run: number): Objective | null {
  const isEarlier = (one: Milestone): boolean =>
    one.run < run || (one.run === run && one.isInherited === true);
  return history.findLast(isEarlier)?.objective ?? null;
}
