// Decides which short slices show whether an edit has helped.

import { allows, defaultsOf, type Values } from '../model/parameters.js';
import { type Sample, solverRecordIn, type VersionSamples } from '../model/record.js';
import type { TestState } from '../model/test-state.js';
import type { PinnedSolver } from './pins.js';

/** For a task. Seven pairs can give a verdict only if all agree; more take longer after each edit. */
const WANTED_SAMPLES = 12;

/** How many samples a version needs on each of a task's tests. */
export function quotaFor(tests: TestState[]): number {
  return Math.ceil(WANTED_SAMPLES / tests.length);
}

function versionsOn({ record }: TestState, solver: string): readonly VersionSamples[] {
  return solverRecordIn(record, solver).versions ?? [];
}

/** The present version's by default. */
export function samplesOn(
  test: TestState,
  solver: string,
  version = test.task.code?.solvers[solver],
): readonly Sample[] {
  return versionsOn(test, solver).find((one) => one.version === version)?.samples ?? [];
}

/** The version that ran before the present one on a task's tests. Those with no results are passed over, if possible. */
export function versionBefore(tests: TestState[], solver: string): string | undefined {
  const present = tests[0].task.code?.solvers[solver];
  const others = tests
    .flatMap((test) => versionsOn(test, solver))
    .filter(({ version }) => version !== present)
    .sort((one, other) => other.at.localeCompare(one.at));
  const withResults = others.find(({ samples }) => samples.some(({ objective }) => objective !== null));
  return (withResults ?? others.at(0))?.version;
}

/** Each of an earlier version's samples, with the present version's of the same seed if there is one. */
export function pairsOn(test: TestState, solver: string, before: string): [Sample, Sample | undefined][] {
  const [earlier, present] = [samplesOn(test, solver, before), samplesOn(test, solver)];
  const isOnce = test.task.solvers.some(({ name, isOnce }) => name === solver && isOnce);
  if (isOnce || earlier.at(0)?.seed === null) return earlier.slice(0, 1).map((one) => [one, present.at(0)]);
  return earlier.map((one) => [one, present.find(({ seed }) => seed === one.seed)]);
}

/** Another version's values, as far as this one can take them. */
export function valuesLike(values: Values, { solver: { parameters }, pinned }: PinnedSolver): Values {
  const kept = Object.entries(values).filter(
    ([name, value]) => Object.hasOwn(parameters, name) && allows(parameters[name], value),
  );
  return { ...defaultsOf(parameters), ...Object.fromEntries(kept), ...pinned };
}

/** A run in steps must not depend on timing, and no run goes against the user's values. */
export function isRepeatable(sample: Sample, { pinned }: PinnedSolver, isInSteps: boolean): boolean {
  const fits = Object.entries(pinned).every(([name, value]) => (sample.parameters[name] ?? value) === value);
  return fits && (!isInSteps || 'steps' in sample.limit);
}
