/** What an answer achieves. An exact task gives its number as a decimal string. */
export type Objective = number | string;

export type Goal = 'minimize' | 'maximize';

/** What a score is measured against, and how far that can be trusted. A task adds its own figures. */
export interface Reference {
  kind: 'official' | 'proved' | 'estimated';
  [figure: string]: number | string | boolean;
}

/**
 * Where points come from: the contest's `formula`, a comparison with the best figure (`relative`), or the
 * `objective` itself. With `none` they are worked out as for `relative`, but tables show the objective in their
 * place.
 */
export type Scoring = 'formula' | 'relative' | 'objective' | 'none';

/** What a checker may give beside the objective. */
export interface Judgement {
  objective: Objective;
  points?: number;
}

/** Figures from outside the task that a score may rest on. */
export interface KnownFigures {
  /** From best-known.csv. */
  bestKnown: number | null;
  /** What the judge gave the answer with this objective, if it gives points. */
  points?: number;
}

/** An objective's points, and how it compares with the bound and the reference. */
export interface Assessment {
  /** `formula` by default. */
  scoring?: Scoring;
  /** No answer could earn more points, so the search ends, though a better objective may exist. */
  hasFullMarks?: boolean;
  isOptimal: boolean;
  /** Proved: no answer is better. */
  bound: Objective | null;
  score: number | null;
  maxScore: number | null;
  reference: Reference | null;
  /** Why the points may not be the contest's, and what to do about it. */
  doubt?: string;
  /** The reference's figure that is to be compared with the objective. */
  referenceValue?: Objective | null;
  /** Objective over `referenceValue`, for a task that is scored by it. */
  ratio?: number | null;
}

export function isBetter(goal: Goal | undefined, candidate: Objective, held: Objective): boolean {
  if (typeof candidate !== 'number' || typeof held !== 'number') return false;
  return goal === 'maximize' ? candidate > held : candidate < held;
}

/** The same sum taken in another order may differ in its last digits. Whole numbers must be equal. */
export function isSameObjective(one: number, other: number): boolean {
  const areWhole = Number.isInteger(one) && Number.isInteger(other);
  return Math.abs(one - other) <= (areWhole ? 0 : 1e-11 * Math.abs(other));
}

/** A figure with two decimals or more has been rounded, so an objective that rounds to it does not beat it. */
export function beatsFigure(goal: Goal | undefined, objective: Objective, figure: number): boolean {
  const decimals = /\.(\d{2,})$/.exec(String(figure))?.[1].length;
  const rounded = decimals ? Number(Number(objective).toFixed(decimals)) : Number(objective);
  return isBetter(goal, objective, figure) && !isSameObjective(rounded, figure);
}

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
