import { sumBy } from '../../../base/collections.js';
import { generated } from '../../../base/unshared.js';
import { isList, refuse } from '../../shapes/arguments.js';

/** Goes through a state and the numbers from `at` side by side. */
type Pass = (state: object, numbers: Float64Array, at: number) => unknown;

/** A simulation's state as a row of numbers, so that it can be saved and resumed in the middle of a list. */
export interface StateFormat {
  /** The one object that steps are given. */
  state: object;
  width: number;
  /** Each list's first state, one after another. */
  starts: Float64Array;
  save: Pass;
  load: Pass;
  matches: Pass;
}

/** Each field's length, or undefined for a number. */
function fieldsOf(state: unknown): [string, number | undefined][] {
  if (typeof state !== 'object' || state === null) refuse('the state of a simulation', 'an object', state);
  return Object.entries(state).map(([key, value]: [string, unknown]) => {
    const isNumbers = isList(value) && Array.from(value).every((entry) => typeof entry === 'number');
    if (typeof value !== 'number' && !isNumbers)
      refuse(`${key} in the state of a simulation`, 'a number or an array of numbers', value);
    return [key, isList(value) ? value.length : undefined];
  });
}

export function formatOf(start: (list: number) => object, listCount: number): StateFormat {
  const fields = fieldsOf(start(0));
  // A copy, since the task's state may hold arrays of its input. Sealed, since a field that a step added would be lost.
  const state = Object.seal(structuredClone(start(0)));
  // Generated, since a loop over the keys would be slower than most steps.
  function passOf(statement: (field: string) => string): Pass {
    const lines = fields.map(([key, length]) => {
      const field = `state[${JSON.stringify(key)}]`;
      return length === undefined
        ? statement(field)
        : `for (let index = 0; index < ${length}; index++) ${statement(`${field}[index]`)}`;
    });
    return generated(['state', 'numbers', 'at'], `${lines.join('\n')} return true;`);
  }
  const save = passOf((field) => `numbers[at++] = ${field};`);
  const width = sumBy(fields, ([, length = 1]) => length);
  const starts = new Float64Array(listCount * width);
  for (let list = 0; list < listCount; list++) {
    const own = start(list);
    if (String(fieldsOf(own)) !== String(fields))
      throw new Error(`a simulation must start list ${list} with the same fields and lengths as list 0`);
    save(own, starts, list * width);
  }
  const load = passOf((field) => `${field} = numbers[at++];`);
  const matches = passOf((field) => `if (${field} !== numbers[at++]) return false;`);
  return { state, width, starts, save, load, matches };
}
