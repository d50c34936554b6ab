import { groupBy } from '../base/collections.js';
import type { Values } from '../model/parameters.js';
import type { Milestone } from '../model/record.js';
import {
  type Goal,
  isBetter,
  isSameObjective,
  isShownByObjective,
  type Objective,
  objectiveGain,
  type Reference,
  type Scoring,
  sumOf,
  sumOfObjectives,
} from '../model/scoring.js';
import { finderOf, objectiveOf, type TestState } from '../model/test-state.js';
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
  timesFound: number | null;
  foundBy: { solver: string; parameters: Values } | null;
  seed: string | null;
  solvers: SolverRow[];
  history?: Milestone[];
  details?: Record<string, string | number>[];
  fitted?: Record<string, number>;
}

export interface TaskTotal {
  task: string;
  score: number | null;
  maxScore: number | null;
  pointsLeft: number | null;
  gain: number | null;
  seconds: number;
  /** Whether any of the score rests on an estimate. */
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
}

export function isEstimate({ reference, objective }: TestRow): boolean {
  return reference?.kind === 'estimated' && objective !== null;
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

function rowOf(test: TestEntry, period: Period | null): TestRow {
  const { input, best, bestKnown, record } = test;
  const { rejection } = test.keeper;
  const foundBy = finderOf(test);
  const assessment = test.assess();
  const { isOptimal, bound, score, maxScore, reference, referenceValue = null, ratio = null } = assessment;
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
    pointsLeft: score === null || maxScore === null ? null : isOptimal ? 0 : maxScore - score,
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
      best !== null && bestKnown !== null && isBetter(input.task.goal, best.objective, bestKnown),
    hasFullMarks: assessment.hasFullMarks ?? false,
    rejected: record.rejected ? { path: rejectedPathOf(test), ...record.rejected } : null,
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
    isEstimate: rows.some(isEstimate),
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

export function reportOn(entries: TestEntry[], period: Period | null): Report {
  const tests = entries.map((entry) => rowOf(entry, period));
  return {
    tests,
    totals: [...groupBy(tests, ({ task }) => task)].map(([task, rows]) => totalOf(task, rows)),
  };
}

/** The fields that a row has only when its test is the one selected. */
export function searchFiguresOf({
  task,
  record,
}: TestState): Required<Pick<TestRow, 'history' | 'details' | 'fitted'>> {
  const { history, notes } = record;
  const [details = [], fitted = {}] = notes === null ? [] : [task.details?.(notes), task.fitted?.(notes)];
  return { history: [...history], details, fitted };
}
