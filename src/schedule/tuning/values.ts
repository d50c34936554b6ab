import type { Random } from '../../base/random.js';
import type { Parameters, Values } from '../../model/parameters.js';
import type { SolverRecord, Trial } from '../../model/record.js';
import type { Solver } from '../../model/solver.js';
import type { Test } from '../../model/test.js';
import type { TestState } from '../../model/test-state.js';
import type { PinnedSolver } from '../pins.js';
import { observationsOf, tellingTrials } from './trials.js';
import { bestValues, nextTrial, type Observation, type TrialHistory } from './tuner.js';

/** Only the tests with the most trials lend them, so that a choice stays quick in a large workspace. */
const MOST_LENDERS = 30;

/** Gives the solvers' records on the other tests of a test's task, whose trials hint at good values. */
export type Lenders = (test: Test) => SolverRecord[];

/** From the records as they are now. `elsewhere` holds those of the tests that are not among `tests`. */
export function lendersAmong(tests: TestState[], elsewhere?: ReadonlyMap<string, SolverRecord[]>): Lenders {
  const records = tests.map(({ record }) => record);
  return (test) => [
    ...tests.flatMap((other, index) =>
      other !== test && other.task === test.task ? (records[index].solvers ?? []) : [],
    ),
    ...(elsewhere?.get(test.task.name) ?? []),
  ];
}

/** The parameters that are left to tune. */
function freeParametersOf({ parameters }: Solver, pinned: Values): Parameters {
  return Object.fromEntries(Object.entries(parameters).filter(([name]) => !Object.hasOwn(pinned, name)));
}

export function isTuned(solver: Solver, pinned: Values): boolean {
  return Object.keys(freeParametersOf(solver, pinned)).length > 0;
}

function inDeclaredOrder({ parameters }: Solver, values: Values): Values {
  return Object.fromEntries(Object.keys(parameters).map((name) => [name, values[name]]));
}

/** A solver's trials on a test, with those that it made before an edit and on other tests. */
function historyOf(test: Test, own: SolverRecord, lenders: Lenders, isForBest: boolean): TrialHistory {
  const lent = lenders(test)
    .filter(({ name }) => name === own.name)
    .map(({ state, earlierTrials = [] }) => (state.trials.length > 0 ? state.trials : earlierTrials))
    .sort((one, other) => other.length - one.length);
  const borrowed = [own.earlierTrials ?? [], ...lent.slice(0, MOST_LENDERS)].filter(
    ({ length }) => length > 0,
  );
  const { goal } = test.task;
  const observe = (trials: readonly Trial[]): Observation[] =>
    observationsOf(isForBest ? tellingTrials(trials, goal) : trials, goal);
  return { own: observe(own.state.trials), borrowed: borrowed.map(observe) };
}

/** The best values so far or, with `random`, values to learn from. */
export function valuesFor(
  test: Test,
  { solver, pinned }: PinnedSolver,
  own: SolverRecord,
  lenders: Lenders,
  random?: Random,
): Values {
  if (!isTuned(solver, pinned)) return inDeclaredOrder(solver, pinned);
  const [free, history] = [freeParametersOf(solver, pinned), historyOf(test, own, lenders, !random)];
  const values = random ? nextTrial(free, history, random) : bestValues(free, history);
  return inDeclaredOrder(solver, { ...values, ...pinned });
}
