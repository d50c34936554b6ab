import type { Goal, Objective, Scoring } from './task.js';

/** Whether reports show objectives in place of points, as they do for a task with no formula. */
export function isShownByObjective({ scoring }: { scoring?: Scoring }): boolean {
  return scoring === 'objective' || scoring === 'none';
}

/** Null if there is nothing to add up. */
export function sumOf(values: (number | null)[]): number | null {
  return values.reduce((sum, value) => (value === null ? sum : (sum ?? 0) + value), null);
}

/** Whole numbers are added exactly. The sum is a decimal string if its terms are, or if it passes 2^53. */
export function sumOfObjectives(objectives: (Objective | null)[]): Objective | null {
  const terms = objectives.filter((objective) => objective !== null);
  if (terms.length === 0 || !terms.every((term) => /^-?\d+$/.test(String(term)))) {
    const sum = sumOf(terms.map(Number));
    return Number.isNaN(sum) ? null : sum;
  }
  const sum = terms.reduce((total: bigint, term) => total + BigInt(term), 0n);
  return typeof terms[0] === 'number' && Number.isSafeInteger(Number(sum)) ? Number(sum) : String(sum);
}

/** The change in an objective. A first answer counts from 0 when maximizing, and gives null when minimizing. */
export function objectiveGain(
  goal: Goal | undefined,
  before: Objective | null,
  after: Objective | null,
): number | null {
  const start = before ?? (goal === 'maximize' ? 0 : null);
  return typeof start === 'number' && typeof after === 'number' ? after - start : null;
}
