import { reasonOf } from '../base/errors.js';
import type { Source } from '../base/text/source.js';
import type { Provenance, TestRecord } from './record.js';
import type { Assessment, Judgement, Objective } from './scoring.js';
import type { Solver } from './solver.js';
import { Test } from './test.js';

/** An answer as it is saved, and as the task reads those very bytes. */
export interface AnswerText {
  /** A byte in each character. For plain ASCII it is the source's own string, and takes no more memory. */
  readonly content: string;
  readonly source: Source;
}

export interface BestAnswer extends AnswerText, Readonly<Judgement> {
  /** `Input.rules` when it was judged. */
  readonly rules: string;
  /** Only if this process found it. */
  readonly foundBy?: Provenance;
}

/** A test with its best answer and its record, for those who only read them. */
export interface TestState extends Test {
  readonly best: BestAnswer | null;
  readonly record: TestRecord;
}

const FIGURES = ['score', 'maxScore', 'bound', 'ratio'] as const;
const UNKNOWN: Assessment = { isOptimal: false, bound: null, score: null, maxScore: null, reference: null };
/**
 * Added to a test's steps in `stalenessOf`, so that a short first slice with no gain does not make it stale. More
 * gives a fruitless test longer before it loses time to others.
 */
const STALENESS_PRIOR_STEPS = 1_000_000;

export function objectiveOf({ best }: Pick<TestState, 'best'>): Objective | null {
  return best?.objective ?? null;
}

/**
 * Scores an objective. A user's formula may throw or give NaN, which would spread to every total, so such a figure
 * counts as unknown.
 */
export function assess(
  test: TestState,
  objective = objectiveOf(test),
  onProblem?: (problem: string) => void,
): Assessment {
  const { task, instance, record, best, bestKnown } = test;
  const hasIt = (held: Judgement): boolean => held.objective === objective;
  const points = best?.points === undefined ? undefined : [...record.history, best].findLast(hasIt)?.points;
  try {
    let assessment = task.assess(instance, objective, record.notes, record.bestSeen, { bestKnown, points });
    for (const figure of FIGURES) {
      const value = assessment[figure];
      if (typeof value !== 'number' || Number.isFinite(value)) continue;
      onProblem?.(`its ${figure} comes out as ${value}`);
      assessment = { ...assessment, [figure]: null };
    }
    // A claim that some answer has beaten is wrong.
    const isDeclared = record.optimum !== undefined && record.optimum.objective === record.bestSeen;
    return isDeclared
      ? { ...assessment, bound: record.bestSeen, isOptimal: objective === record.bestSeen }
      : assessment;
  } catch (error) {
    onProblem?.(reasonOf(error));
    return UNKNOWN;
  }
}

/** Whether a test's search is over for good. */
export function isSettled(test: TestState): boolean {
  const { isOptimal, hasFullMarks = false } = assess(test);
  return isOptimal || hasFullMarks;
}

/** A user's function decides this, and its failure must not end the run. */
export function isSuited(
  solver: Solver,
  { input, instance, label }: Test,
  warn?: (message: string) => void,
): boolean {
  try {
    const isNamed = solver.inputs?.some((name) => name.normalize() === input.name.normalize());
    return (isNamed ?? true) && (solver.suits?.(instance) ?? true);
  } catch (error) {
    warn?.(`${label}: ${solver.name} is left out: ${reasonOf(error)}`);
    return false;
  }
}

/** What the search can tell of why a test has no answer. */
export function whyNoAnswer({ task, best, record: { notes } }: TestState): string | null {
  return best || notes === null ? null : (task.whyNoAnswer?.(notes) ?? null);
}

/** Null if the answer with this objective came from elsewhere. */
export function finderIn(
  { history }: Pick<TestRecord, 'history'>,
  objective: Objective | null,
): Provenance | null {
  return history.findLast((one) => one.objective === objective && one.foundBy)?.foundBy ?? null;
}

export function finderOf(test: TestState): Provenance | null {
  return test.best?.foundBy ?? finderIn(test.record, objectiveOf(test));
}

/** The share of the search so far that has gone by with nothing new, from 0 to 1. */
export function stalenessOf({ repeatedSteps, steps }: TestRecord): number {
  return repeatedSteps / (steps + STALENESS_PRIOR_STEPS);
}
