import { sumBy } from '../base/collections.js';
import type { Values } from '../model/parameters.js';
import type { Milestone, SolverRecord } from '../model/record.js';
import {
  type Assessment,
  beatsFigure,
  type Goal,
  isSameObjective,
  isShownByObjective,
  type Objective,
  objectiveGain,
  type Reference,
  type Scoring,
  sumOf,
  sumOfObjectives,
} from '../model/scoring.js';
import { isSpecialist, type Solver } from '../model/solver.js';
import { Test } from '../model/test.js';
import { assess, finderOf, isSuited, objectiveOf, type TestState, whyNoAnswer } from '../model/test-state.js';
import { hasRunOnce } from '../schedule/solver-state.js';
import { lastImprovement, objectiveAfter, objectiveBefore } from '../store/records/history.js';
import type { RunRecord } from '../store/records/run-log.js';
import { rejectedPathOf } from '../store/records/score-file.js';
import type { TestEntry } from '../store/test-entry.js';
import { type SolverRow, solverRowsOf, type SolverTotal, solverTotalsOf } from './solvers.js';

/** docs/scripting.md describes each field. */
export interface TestRow {
  task: string;
  input: string;
  test: number;
  label: string;
  status: 'missing' | 'invalid' | 'valid' | 'optimal';
  verdict?: string;
  message?: string;
  objective: Objective | null;
  bound: Objective | null;
  gap: number | null;
  ratio: number | null;
  score: number | null;
  maxScore: number | null;
  pointsLeft: number | null;
  reference: Reference | null;
  referenceValue: Objective | null;
  gain: number | null;
  objectiveBefore: Objective | null;
  seconds: number;
  steps: number;
  improvedAt: string | null;
  improvedAfterSeconds: number | null;
  goal: Goal;
  scoring: Scoring;
  objectiveGain: number | null;
  bestKnown: number | null;
  beatsBestKnown: boolean;
  hasFullMarks: boolean;
  rejected: { path: string; at: string; message: string; errors: string } | null;
  doubt: string | null;
  declaredBy: string | null;
  failure: string | null;
  whyNoAnswer: string | null;
  changed: 'code' | 'answer' | null;
  isInherited: boolean;
  isExhausted: boolean;
  secondsSinceEdit: number | null;
  timesFound: number | null;
  foundBy: { solver: string; parameters: Values } | null;
  seed: string | null;
  solvers: SolverRow[];
  history?: Milestone[];
  details?: Record<string, string | number>[];
  fitted?: Record<string, number>;
  terms?: { name: string; value: number }[];
}

export interface TaskTotal {
  task: string;
  score: number | null;
  maxScore: number | null;
  pointsLeft: number | null;
  gain: number | null;
  seconds: number;
  /** Whether any of the score rests on an estimate, or is not known. */
  isEstimate: boolean;
  goal: Goal;
  scoring: Scoring;
  /** The sum over the tests that have an answer. */
  objective: Objective | null;
  objectiveGain: number | null;
  /** The sum, if every test has a figure. */
  bestKnown: Objective | null;
  solvers: SolverTotal[];
}

/** What gains are measured over: one run, or all that came after it. */
export interface Period {
  kind: 'in' | 'since';
  run: number;
}

export interface Report {
  tests: TestRow[];
  totals: TaskTotal[];
}

export interface HistoryReport extends Report {
  /** What the gains are measured over; null before the first run. */
  period: Period | null;
  /** Oldest first. */
  runs: RunRecord[];
  /** Why each input that is left out could not be used. */
  badInputs?: string[];
}

export function isEstimate({ reference, objective }: TestRow): boolean {
  return reference?.kind === 'estimated' && objective !== null;
}

/** It has an answer, and its task has a formula, which gives it no figure. */
export function lacksPoints(row: TestRow): boolean {
  return row.score === null && typeof row.objective === 'number';
}

/** Both ends are scored by today's reference, so that a better estimate does not pass for a gain. */
function gainOver(
  test: TestEntry,
  period: Period | null,
): Pick<TestRow, 'gain' | 'objectiveBefore' | 'objectiveGain'> {
  if (!period) return { gain: null, objectiveBefore: null, objectiveGain: null };
  const { history } = test.record;
  const [from, to] =
    period.kind === 'in'
      ? [objectiveBefore(history, period.run), objectiveAfter(history, period.run)]
      : [objectiveAfter(history, period.run), objectiveOf(test)];
  const [before, after] = [test.assess(from).score, test.assess(to).score];
  return {
    gain: after === null ? null : after - (before ?? 0),
    objectiveBefore: from,
    objectiveGain: objectiveGain(test.task.goal, from, to),
  };
}

/** How many independent searches ended on the best objective, the first included. Null if none is known. */
function timesFoundOf(test: TestState): number | null {
  const { found } = test.record;
  const counted = found && test.best && isSameObjective(found.objective, Number(test.best.objective));
  const times = counted ? found.times : null;
  return finderOf(test) ? Math.max(times ?? 0, 1) : times;
}

/** An edit leaves a fresh state, so this solver has not run since one. */
function isUntried({ state }: SolverRecord): boolean {
  return state.spent === 0 && state.last === undefined && !state.done;
}

/** A failure outside any solver, as of a first look, is known only to the run that met it. */
function failureOf({ label }: TestState, solvers: SolverRecord[], run?: RunRecord): string | null {
  const failed = solvers.filter(({ failure }) => failure !== undefined);
  const unmended = failed.filter((solver) => !isUntried(solver));
  if (unmended.length > 0)
    return unmended.map(({ name, failure }) => `${name}'s last slice failed: ${failure}`).join('; ');
  const line = run?.failures.find((one) => one.startsWith(`${label} failed: `));
  if (!line || failed.some(({ failure = '' }) => line.includes(failure))) return null;
  return `run ${run?.run}${line.slice(label.length)}`;
}

/** What has happened to a test's solvers and answer that its times of search do not show. */
function upsetsOf(
  test: TestState,
  lastRun?: RunRecord,
): Pick<TestRow, 'failure' | 'changed' | 'isInherited' | 'secondsSinceEdit'> {
  const { task, record } = test;
  const used = (record.solvers ?? []).filter(({ seconds }) => seconds > 0);
  const present = used.filter(({ name }) => task.solvers.some((solver) => solver.name === name));
  const last = record.history.at(-1);
  const isUnrecorded = test.best !== null && last?.objective !== test.best.objective;
  const isInherited = isUnrecorded || last?.isInherited === true;
  const isUnsearched = isUnrecorded || (isInherited && last?.seconds === record.seconds);
  const isAdded = (solver: Solver): boolean =>
    !record.solvers?.some(({ name }) => name === solver.name) &&
    !isSpecialist(solver) &&
    isSuited(solver, test);
  const hasUntried = task.isOwn === true && (present.some(isUntried) || task.solvers.some(isAdded));
  const isEdited = used.length > 0 && (hasUntried || present.length === 0);
  return {
    failure: failureOf(test, present, lastRun),
    changed: isEdited ? 'code' : isUnsearched ? 'answer' : null,
    isInherited,
    secondsSinceEdit: task.isOwn && used.length > 0 ? sumBy(present, ({ state }) => state.spent) : null,
  };
}

/** Every solver for the test is marked `once`, and has had its turn. */
function isExhausted(test: TestState): boolean {
  const { solvers } = test.task;
  const isSpent = (solver: Solver): boolean => solver.isOnce && hasRunOnce(test, solver, {});
  return solvers.some(isSpent) && solvers.every((solver) => isSpent(solver) || !isSuited(solver, test));
}

/** A solver's word is no proof, so the bound is the task's own. */
function provedOf(test: TestEntry): Assessment {
  const { best, record } = test;
  if (!record.optimum) return test.assess();
  return assess(
    Object.assign(new Test(test.input, test.number, test.instance, test.bestKnown), {
      best,
      record: { ...record, optimum: undefined },
    }),
  );
}

function pointsLeftIn({ score, maxScore, isOptimal, hasFullMarks }: Assessment): number | null {
  if (score === null || maxScore === null) return null;
  return isOptimal || hasFullMarks || isSameObjective(score, maxScore) ? 0 : Math.max(maxScore - score, 0);
}

function rowOf(test: TestEntry, period: Period | null, lastRun?: RunRecord): TestRow {
  const { input, best, bestKnown, record } = test;
  const { rejection } = test.keeper;
  const foundBy = finderOf(test);
  const { isOptimal } = test.assess();
  const assessment = provedOf(test);
  const { bound, score, maxScore, reference, referenceValue = null, ratio = null } = assessment;
  const objective = best?.objective ?? null;
  const latest = best ? lastImprovement(record.history, input.task.goal) : undefined;
  const unanswered = rejection ? 'invalid' : 'missing';
  return {
    task: input.task.name,
    input: input.name,
    test: test.number,
    label: test.label,
    status: best ? (isOptimal ? 'optimal' : 'valid') : unanswered,
    ...(best ? null : rejection),
    objective,
    bound,
    gap: typeof objective === 'number' && typeof bound === 'number' ? Math.abs(objective - bound) : null,
    ratio,
    score,
    maxScore,
    pointsLeft: pointsLeftIn(assessment),
    reference,
    referenceValue,
    ...gainOver(test, period),
    seconds: record.seconds,
    steps: record.steps,
    improvedAt: latest?.at ?? null,
    improvedAfterSeconds: latest?.seconds ?? null,
    goal: input.task.goal ?? 'minimize',
    scoring: assessment.scoring ?? 'formula',
    bestKnown,
    beatsBestKnown:
      best !== null && bestKnown !== null && beatsFigure(input.task.goal, best.objective, bestKnown),
    hasFullMarks: assessment.hasFullMarks ?? false,
    rejected: record.rejected ? { path: rejectedPathOf(test), ...record.rejected } : null,
    doubt: assessment.doubt ?? null,
    declaredBy: isOptimal && !assessment.isOptimal ? (record.optimum?.solver ?? null) : null,
    ...upsetsOf(test, lastRun),
    isExhausted: isExhausted(test),
    whyNoAnswer: whyNoAnswer(test),
    timesFound: timesFoundOf(test),
    foundBy: foundBy && { solver: foundBy.solver, parameters: foundBy.parameters },
    seed: foundBy?.seed ?? null,
    solvers: solverRowsOf(test),
  };
}

function totalOf(task: string, rows: TestRow[]): TaskTotal {
  const sum = (
    field: 'score' | 'maxScore' | 'pointsLeft' | 'gain' | 'objectiveGain' | 'seconds',
  ): number | null => sumOf(rows.map((row) => row[field]));
  return {
    task,
    score: sum('score'),
    maxScore: sum('maxScore'),
    pointsLeft: sum('pointsLeft'),
    gain: sum('gain'),
    seconds: sum('seconds') ?? 0,
    isEstimate: rows.some(isEstimate) || (sum('score') !== null && rows.some(lacksPoints)),
    goal: rows[0].goal,
    scoring: (rows.find((row) => !isShownByObjective(row)) ?? rows[0]).scoring,
    objective: sumOfObjectives(rows.map((row) => row.objective)),
    objectiveGain: sum('objectiveGain'),
    bestKnown: rows.some((row) => row.bestKnown === null)
      ? null
      : sumOfObjectives(rows.map((row) => row.bestKnown)),
    solvers: solverTotalsOf(rows.flatMap((row) => row.solvers)),
  };
}

export function reportOn(entries: TestEntry[], period: Period | null, lastRun?: RunRecord): Report {
  const tests = entries.map((entry) => rowOf(entry, period, lastRun));
  return {
    tests,
    totals: [...Map.groupBy(tests, ({ task }) => task)].map(([task, rows]) => totalOf(task, rows)),
  };
}

/** Empty if the task does not name its terms, or fails to: the rest of a report does not rest on them. */
function termsOf({ task, instance, best, record }: TestState): NonNullable<TestRow['terms']> {
  if (!best || !task.termsOf) return [];
  try {
    const terms = task.termsOf(instance, task.readAnswer(instance, best.source), record.notes);
    return terms.map(([name, value]) => ({ name, value }));
  } catch {
    return [];
  }
}

/** The fields that a row has only when its test is the one selected. */
export function searchFiguresOf(
  test: TestState,
): Required<Pick<TestRow, 'history' | 'details' | 'fitted' | 'terms'>> {
  const { task } = test;
  const { history, notes } = test.record;
  const [details = [], fitted = {}] = notes === null ? [] : [task.details?.(notes), task.fitted?.(notes)];
  return { history: [...history], details, fitted, terms: termsOf(test) };
}

/** In the objective or in points, as the test is shown. */
export function shownGainOf(row: TestRow): number | null {
  return isShownByObjective(row) ? row.objectiveGain : row.gain;
}
