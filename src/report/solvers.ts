import { sumBy } from '../base/collections.js';
import { formatDuration } from '../base/text/duration.js';
import { formatNumber } from '../base/text/format.js';
import { formatValues, type Values } from '../model/parameters.js';
import type { SolverRecord } from '../model/record.js';
import { isShownByObjective } from '../model/scoring.js';
import { hasChoices } from '../model/task.js';
import { finderOf } from '../model/test-state.js';
import type { TestEntry } from '../store/test-entry.js';
import { type Cell, pointsCell } from './cells.js';
import { left, right } from './columns.js';

/** What a solver cost and earned, over all runs. */
export interface SolverTotal {
  solver: string;
  /** The tests whose best answer it found. */
  bests: number;
  seconds: number;
  slices: number;
  /** The slices that improved the best answer, and by how much in all. */
  gains: number;
  objectiveGain: number;
  /** Null where the task has no formula. */
  points: number | null;
}

/** The same on one test. */
export interface SolverRow extends SolverTotal {
  trials: number;
  /** The best values so far. */
  tuned: Values | null;
  failure: string | null;
  errors: string | null;
}

export const SOLVER_COLUMNS = [
  left('solver'),
  ...['best on', 'time', 'share', 'slices', 'gains', 'objective gain', 'points'].map(right),
  left('tuned to'),
];

function solverRowOf(test: TestEntry, record: SolverRecord): SolverRow {
  const { name, seconds, slices, gains, objectiveGain, points, state } = record;
  return {
    solver: name,
    bests: Number(finderOf(test)?.solver === name),
    seconds,
    slices,
    gains,
    objectiveGain,
    points: isShownByObjective(test.assess()) ? null : points,
    trials: state.trials.length,
    tuned: state.tuned ?? null,
    failure: record.failure ?? null,
    errors: record.errors ?? null,
  };
}

/** A row for each solver that has run on a test; none for a lone search or program with no parameters. */
export function solverRowsOf(test: TestEntry): SolverRow[] {
  const records = (test.record.solvers ?? []).filter(({ seconds }) => seconds > 0);
  const { task } = test;
  const isOfInterest =
    hasChoices(task) || records.length > 1 || (!task.isProgram && task.solvers.at(0)?.kind !== 'search');
  return isOfInterest ? records.map((record) => solverRowOf(test, record)) : [];
}

export function solverTotalsOf(rows: SolverRow[]): SolverTotal[] {
  return [...Map.groupBy(rows, ({ solver }) => solver)].map(([solver, own]) => {
    const sum = (field: Exclude<keyof SolverTotal, 'solver'>): number => sumBy(own, (row) => row[field] ?? 0);
    return {
      solver,
      bests: sum('bests'),
      seconds: sum('seconds'),
      slices: sum('slices'),
      gains: sum('gains'),
      objectiveGain: sum('objectiveGain'),
      points: own.some(({ points }) => points !== null) ? sum('points') : null,
    };
  });
}

/** Rows for SOLVER_COLUMNS. */
export function solverCells(solvers: (SolverTotal & Partial<SolverRow>)[]): Cell[][] {
  const allSeconds = solvers.reduce((sum, { seconds }) => sum + seconds, 0);
  return solvers.map(({ solver, bests, seconds, slices, gains, objectiveGain, points, tuned }) => [
    solver,
    String(bests),
    formatDuration(seconds),
    `${Math.round((100 * seconds) / allSeconds)}%`,
    String(slices),
    String(gains),
    formatNumber(objectiveGain),
    pointsCell(points, false),
    formatValues(tuned ?? {}),
  ]);
}
