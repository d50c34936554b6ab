import { UserError } from '../base/errors.js';
import { quote } from '../base/text/format.js';
import {
  allows,
  describeParameter,
  isRange,
  type Parameter,
  type Value,
  type Values,
} from '../model/parameters.js';
import { isSpecialist, type Solver } from '../model/solver.js';
import type { Task } from '../model/task.js';

/** Choices that the user has taken out of Ratchet's hands. */
export interface Pins {
  /** Only these solvers run. */
  solvers?: string[];
  /** Values by `NAME`, for every solver that has that parameter, or by `SOLVER.NAME`. Text is converted. */
  set?: Values;
  /** Then the time goes to the task's moves, and not to strategies that have their own. */
  checkMoves?: boolean;
}

/** A solver, with the values that the user has chosen for it. */
export interface PinnedSolver {
  readonly solver: Solver;
  readonly pinned: Values;
}

export function pinnedSolversOf(task: Task, { solvers = [], checkMoves }: Pins): Solver[] {
  return task.solvers.filter((solver) =>
    solvers.length > 0 ? solvers.includes(solver.name) : !(checkMoves && isSpecialist(solver)),
  );
}

function valueFor(parameter: Parameter, given: Value): Value | undefined {
  const number = String(given).trim() === '' ? NaN : Number(String(given));
  if (isRange(parameter)) return allows(parameter, number) ? number : undefined;
  return parameter.find((choice) => String(choice) === String(given) || choice === number);
}

function keysFor(solver: Solver, parameter: string): string[] {
  return [`${solver.name}.${parameter}`, parameter];
}

/** Throws if the solver cannot take a value. */
export function pinnedValuesOf(solver: Solver, { set = {} }: Pins): Values {
  const values: Values = {};
  for (const [name, parameter] of Object.entries(solver.parameters)) {
    const key = keysFor(solver, name).find((one) => Object.hasOwn(set, one));
    if (key === undefined) continue;
    const value = valueFor(parameter, set[key]);
    if (value === undefined) {
      const takes = describeParameter(parameter);
      throw new UserError(`${solver.name}'s ${name} takes ${takes}, not ${quote(String(set[key]))}`);
    }
    values[name] = value;
  }
  return values;
}

export function refuseUnknown(kind: string, wanted: string[], known: string[]): void {
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const choices = known.length === 0 ? 'there are none' : `there are ${[...new Set(known)].join(', ')}`;
  throw new UserError(`there is no ${kind} ${quote(unknown)} here; ${choices}`);
}

/** Each pin must mean something to one of the tasks at least. */
export function checkPins(tasks: Task[], pins: Pins): void {
  const distinct = [...new Set(tasks)];
  const names = distinct.flatMap((task) => task.solvers).map(({ name }) => name);
  refuseUnknown('solver', pins.solvers ?? [], names);
  const solvers = distinct.flatMap((task) => pinnedSolversOf(task, pins));
  const keys = solvers.flatMap((one) => Object.keys(one.parameters).flatMap((name) => keysFor(one, name)));
  refuseUnknown('parameter', Object.keys(pins.set ?? {}), keys);
  for (const solver of solvers) pinnedValuesOf(solver, pins);
}

/** Reads `heat=3`, or several with commas between. Undefined if the text is not of that form. */
export function parseValues(text: string): Values | undefined {
  // A comma may also be part of a value, so only one before a name and an equals sign divides.
  const pairs = text.split(/[,\s]+(?=[^,=\s]+=)/).map((pair) => /^([^=]+)=(.*)$/s.exec(pair));
  if (!pairs.every((pair) => pair !== null)) return undefined;
  return Object.fromEntries(pairs.map(([, name, value]) => [name, value]));
}
