import { Random } from '../../base/random.js';
import { firstLookAt, type Slice } from '../../execute/slice.js';
import type { Solver } from '../../model/solver.js';
import { stalenessOf } from '../../model/test-state.js';
import type { Assignment } from '../../schedule/assignment.js';
import type { TestEntry } from '../../store/test-entry.js';
import type { RunSettings } from '../options.js';

export interface VersionedAssignment extends Assignment<TestEntry> {
  /** The `TaskCode.version` that runs it, if that is not the present one. The present rules judge its answers. */
  earlier?: string;
}

/** A program or a function gets a plain number, with which its user can run it again by hand. */
export function seedFor(solver: Solver, text: string): string {
  return solver.kind === 'search' ? text : String(new Random(text).below(2 ** 31 - 1));
}

/** Turns an assignment into plain data, and uses up one of the test's seeds. */
export function sliceOf(
  { test, choice, limit, horizon, lane, earlier }: VersionedAssignment,
  settings: RunSettings,
): Slice {
  const { task, input, recorder, record } = test;
  const slice = firstLookAt(test);
  if (!choice || !limit) return slice;
  const { solver, parameters, isFromScratch } = choice;
  const text = JSON.stringify([settings.seed, task.name, input.name, test.number, recorder.beginSlice()]);
  const search = {
    solver: solver.name,
    parameters,
    isFromScratch,
    mayBeSilent: solver.kind === 'function',
    seed: choice.seed ?? seedFor(solver, text),
    limit,
    horizon,
    lane,
    best: isFromScratch ? null : (test.best?.source.text ?? null),
    notes: isFromScratch || solver.kind !== 'search' ? null : record.notes,
    staleness: isFromScratch ? 0 : stalenessOf(record),
    isChecking: settings.checkMoves ?? false,
  };
  return { ...slice, version: earlier ?? slice.version, search };
}
