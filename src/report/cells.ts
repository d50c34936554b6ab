import type { Objective } from '../tasks/task.js';
import { formatNumber } from '../text/format.js';

export type Tone = 'good' | 'bad' | 'doubtful' | 'faint' | 'strong';

/** Text for a table, in the terminal or on the page. */
export type Cell = string | { text: string; tone?: Tone };

export const NOTHING = '-';
export const ESTIMATE_NOTE = '~ marks points that rest on an estimate, not on an official or proved figure.';

export function textOf(cell: Cell): string {
  return typeof cell === 'string' ? cell : cell.text;
}

export function toneOf(cell: Cell): Tone | undefined {
  return typeof cell === 'string' ? undefined : cell.tone;
}

export function objectiveCell(objective: Objective | null): string {
  return objective === null ? NOTHING : formatNumber(objective);
}

export function pointsCell(score: number | null, isEstimate: boolean): string {
  return score === null ? '' : `${isEstimate ? '~' : ''}${score.toFixed(2)}`;
}

export function gainCell(gain: number | null, isEstimate: boolean): Cell {
  if (gain === null) return '';
  if (gain === 0) return { text: '0', tone: 'faint' };
  const text = `${isEstimate ? '~' : ''}${gain > 0 ? '+' : ''}${gain.toFixed(2)}`;
  return { text, tone: gain > 0 ? 'good' : 'bad' };
}
