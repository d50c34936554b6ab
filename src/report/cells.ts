import type { Objective } from '../tasks/task.js';
import { formatNumber } from '../text/format.js';

export const NOTHING = '-';
export const ESTIMATE_NOTE = '~ marks points that rest on an estimate, not on an official or proved figure.';

export function objectiveCell(objective: Objective | null): string {
  return objective === null ? NOTHING : formatNumber(objective);
}

export function pointsCell(score: number | null, isEstimate: boolean): string {
  return score === null ? NOTHING : `${isEstimate ? '~' : ''}${score.toFixed(2)}`;
}
