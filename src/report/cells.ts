import { formatNumber } from '../base/text/format.js';
import { type Goal, isSameObjective, type Objective } from '../model/scoring.js';

export type Tone = 'good' | 'bad' | 'doubtful' | 'faint' | 'strong';

/** Text for a table, in the terminal or on the page. */
export type Cell = string | { text: string; tone?: Tone };

const NOTHING = '-';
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

/** Two decimals, unless they would make a zero of what is not. */
function formatPoints(points: number): string {
  return points === 0 || Math.abs(points) >= 0.005
    ? points.toFixed(2)
    : String(Number(points.toPrecision(2)));
}

export function pointsCell(score: number | null, isEstimate: boolean): string {
  return score === null ? '' : `${isEstimate ? '~' : ''}${formatPoints(score)}`;
}

export function gainCell(gain: number | null, isEstimate: boolean): Cell {
  if (gain === null) return '';
  if (gain === 0) return { text: '0', tone: 'faint' };
  const text = `${isEstimate ? '~' : ''}${gain > 0 ? '+' : ''}${formatPoints(gain)}`;
  return { text, tone: gain > 0 ? 'good' : 'bad' };
}

/** A change in objective. With the goal, it is coloured by whether it was for the better. */
export function changeCell(change: number | null, goal?: Goal): Cell {
  if (change === null) return '';
  if (change === 0) return { text: '0', tone: 'faint' };
  const tone = change > 0 === (goal === 'maximize') ? 'good' : 'bad';
  return { text: `${change > 0 ? '+' : ''}${formatNumber(change)}`, tone: goal && tone };
}

/** How far an objective falls short of a figure, also as a share of that figure. */
export function shortfallCell(objective: Objective | null, figure: Objective | null, goal: Goal): Cell {
  if (objective === null || figure === null) return '';
  const shortfall = (goal === 'maximize' ? -1 : 1) * (Number(objective) - Number(figure));
  if (isSameObjective(Number(objective), Number(figure))) return { text: '0', tone: 'good' };
  if (shortfall < 0) return { text: `${formatNumber(-shortfall)} ahead`, tone: 'good' };
  const percent = (100 * shortfall) / Math.abs(Number(figure));
  const share = percent < 0.005 ? '<0.01' : percent.toFixed(percent < 10 ? 2 : 1);
  return formatNumber(shortfall) + (Number.isFinite(percent) ? ` (${share}%)` : '');
}
