import { reasonOf } from '../../../base/errors.js';
import { isNear, type Landscape, type Move, type UndoableMove } from '../../landscape.js';

/** For each move, how many of its changes were compared with a full evaluation. */
export type Checks = Record<string, number>;

/** Compares one move with full evaluations of the state. */
interface MoveChecker {
  /** `objective`, or `guide` if the task has one. */
  subject: string;
  /** Evaluates the state in full. `action` names the move's function that ran last, for the error message. */
  valueAfter(action: string): number;
  fault(description: string): Error;
  count(): void;
}

function checkedPriced(move: Move, checker: MoveChecker): Move {
  let before = 0;
  let promised = 0;
  return {
    weight: move.weight,
    delta() {
      before = checker.valueAfter('last change');
      promised = move.delta();
      if (typeof promised !== 'number') throw checker.fault('must return a number from its delta');
      if (checker.valueAfter('delta') !== before) throw checker.fault('changed the answer in its delta');
      return promised;
    },
    apply() {
      move.apply();
      const after = checker.valueAfter('apply');
      if (!isNear(after, before + promised))
        throw checker.fault(
          `gave a delta of ${promised}, but the ${checker.subject} went from ${before} to ${after}`,
        );
      checker.count();
    },
  };
}

function checkedUndoable(move: UndoableMove, checker: MoveChecker): UndoableMove {
  let before = 0;
  return {
    weight: move.weight,
    make() {
      before = checker.valueAfter('last change');
      const change = move.make();
      if (Number.isNaN(change)) {
        if (checker.valueAfter('make') !== before)
          throw checker.fault('changed the answer, but returned NaN');
        return change;
      }
      const after = Number.isFinite(change) ? checker.valueAfter('make') : undefined;
      if (after !== undefined && !isNear(after, before + Number(change)))
        throw checker.fault(
          `returned ${Number(change)}, but the ${checker.subject} went from ${before} to ${after}`,
        );
      checker.count();
      return change;
    },
    undo() {
      move.undo();
      const after = checker.valueAfter('undo');
      if (!isNear(after, before))
        throw checker.fault(
          `did not undo its change: the ${checker.subject} was ${before}, and is now ${after}`,
        );
    },
  };
}

function checkerOf<State>(
  landscape: Landscape<State>,
  state: State,
  name: string,
  checks: Checks,
): MoveChecker {
  const fault = (description: string, cause?: unknown): Error =>
    new Error(`the move "${name}" ${description}`, { cause });
  if (!Object.hasOwn(checks, name)) checks[name] = 0;
  return {
    subject: landscape.guideOf ? 'guide' : 'objective',
    valueAfter(action) {
      try {
        return landscape.guideOf?.(state) ?? landscape.objectiveOf(state);
      } catch (error) {
        throw fault(`left an invalid answer after its ${action}: ${reasonOf(error)}`, error);
      }
    },
    fault,
    count: () => checks[name]++,
  };
}

/** The same landscape, with every move compared against a full evaluation. */
export function checked<State>(landscape: Landscape<State>, checks: Checks): Landscape<State> {
  return {
    ...landscape,
    moves(state, random) {
      const moves = Object.entries(landscape.moves(state, random)).map(([name, move]) => {
        const checker = checkerOf(landscape, state, name, checks);
        return [
          name,
          'delta' in move ? checkedPriced(move, checker) : checkedUndoable(move, checker),
        ] as const;
      });
      return Object.fromEntries(moves);
    },
  };
}
