import { reasonOf } from '../../base/errors.js';
import { isNear, type Landscape, type Move, type UndoableMove } from '../landscape.js';

/** For each move, how many of its changes were compared with a full evaluation. */
export type Checks = Record<string, number>;

/** The same move, compared with full evaluations of the state. */
function checkedMove<State>(
  landscape: Landscape<State>,
  state: State,
  [name, move]: [string, Move | UndoableMove],
  checks: Checks,
): Move | UndoableMove {
  const subject = landscape.guideOf ? 'guide' : 'objective';
  let before = 0;
  let promised = 0;
  if (!Object.hasOwn(checks, name)) checks[name] = 0;

  function fail(description: string, cause?: unknown): never {
    throw new Error(`the move "${name}" ${description}`, { cause });
  }
  /** `action` names the move's function that ran last. */
  function valueAfter(action: string): number {
    try {
      return landscape.guideOf?.(state) ?? landscape.objectiveOf(state);
    } catch (error) {
      fail(`left an invalid answer after its ${action}: ${reasonOf(error)}`, error);
    }
  }
  function checkChange(action: string, claim: string, change: number): void {
    const after = valueAfter(action);
    if (!isNear(after, before + change))
      fail(`${claim} ${change}, but the ${subject} went from ${before} to ${after}`);
  }

  if ('delta' in move) {
    return {
      weight: move.weight,
      delta() {
        before = valueAfter('last change');
        promised = move.delta();
        if (typeof promised !== 'number') fail('must return a number from its delta');
        if (valueAfter('delta') !== before) fail('changed the answer in its delta');
        return promised;
      },
      apply() {
        move.apply();
        checkChange('apply', 'gave a delta of', promised);
        checks[name]++;
      },
    };
  }
  return {
    weight: move.weight,
    make() {
      before = valueAfter('last change');
      const change = move.make();
      if (Number.isFinite(change)) checkChange('make', 'returned', Number(change));
      if (!Number.isNaN(change)) checks[name]++;
      else if (valueAfter('make') !== before) fail('changed the answer, but returned NaN');
      return change;
    },
    undo() {
      move.undo();
      const after = valueAfter('undo');
      if (!isNear(after, before))
        fail(`did not undo its change: the ${subject} was ${before}, and is now ${after}`);
    },
  };
}

/** The same landscape, with every move checked. */
export function checked<State>(landscape: Landscape<State>, checks: Checks): Landscape<State> {
  return {
    ...landscape,
    moves(state, random) {
      const moves = Object.entries(landscape.moves(state, random));
      return Object.fromEntries(moves.map((one) => [one[0], checkedMove(landscape, state, one, checks)]));
    },
  };
}
