import { Random } from '../../base/random.js';
import { firstLookAt, type Slice } from '../../execute/slice.js';
import type { Assignment, Choice } from '../../schedule/assignment.js';

/** What every slice of a run is told. */
export interface SliceSettings {
  seed: string;
  isChecking: boolean;
}

/** A program or a function gets a plain number, with which its user can run it again by hand. */
function seedFor({ solver }: Choice, text: string): string {
  return solver.kind === 'search' ? text : String(new Random(text).below(2 ** 31 - 1));
}

/** Turns an assignment into plain data, and uses up one of the test's seeds. */
export function sliceOf({ test, choice, limit, horizon, lane }: Assignment, settings: SliceSettings): Slice {
  const { input, record, staleness } = test;
  const slice = firstLookAt(test);
  if (!choice || !limit) return slice;
  const { solver, parameters, isFromScratch } = choice;
  const text = JSON.stringify([settings.seed, input.task.name, input.name, test.number, record.slices++]);
  // The count must outlive a kill, or the next run with this seed would repeat the slice.
  input.hasUnsavedRecords = true;
  const search = {
    solver: solver.name,
    parameters,
    isFromScratch,
    mayBeSilent: solver.kind === 'function',
    seed: seedFor(choice, choice.seed ?? text),
    limit,
    horizon,
    lane,
    best: isFromScratch ? null : (test.best?.source.text ?? null),
    notes: isFromScratch || solver.kind !== 'search' ? null : record.notes,
    staleness: isFromScratch ? 0 : staleness,
    isChecking: settings.isChecking,
  };
  return { ...slice, search };
}
