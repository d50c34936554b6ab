import { reasonOf } from '../../text/errors.js';
import { isNear, type Landscape, type Move, type UndoableMove } from './landscape.js';

/** For each move, how many of its changes were compared with a full evaluation. */
export type Checks = Record<string, number>;

/** What one move is checked with. */
interface Examiner {
  /** `objective`, or `guide` if the task has one. */
  subject: string;
  /** Evaluates the state in full, after the named function of the move. */
  valueAfter(action: string): number;
  fault(description: string): Error;
  count(): void;
}

function checkedPriced(move: Move, examiner: Examiner): Move {
  let before = 0;
  let promised = 0;
  return {
    weight: move.weight,
    delta() {
      before = examiner.valueAfter('last change');
      promised = move.delta();
      if (typeof promised !== 'number') throw examiner.fault('must return a number from its delta');
      if (examiner.valueAfter('delta') !== before) throw examiner.fault('changed the answer in its delta');
      return promised;
    },
    apply() {
      move.apply();
      const after = examiner.valueAfter('apply');
      if (!isNear(after, before + promised))
        throw examiner.fault(
          `gave a delta of ${promised}, but the ${examiner.subject} went from ${before} to ${after}`,
        );
      examiner.count();
    },
  };
}

function checkedUndoable(move: UndoableMove, examiner: Examiner): UndoableMove {
  let before = 0;
  return {
    weight: move.weight,
    make() {
      before = examiner.valueAfter('last change');
      const change = move.make();
      if (Number.isNaN(change)) {
        if (examiner.valueAfter('make') !== before)
          throw examiner.fault('changed the answer, but returned NaN');
        return change;
      }
      const after = Number.isFinite(change) ? examiner.valueAfter('make') : undefined;
      if (after !== undefined && !isNear(after, before + Number(change)))
        throw examiner.fault(
          `returned ${Number(change)}, but the ${examiner.subject} went from ${before} to ${after}`,
        );
      examiner.count();
      return change;
    },
    undo() {
      move.undo();
      const after = examiner.valueAfter('undo');
      if (!isNear(after, before))
        throw examiner.fault(
          `did not undo its change: the ${examiner.subject} was ${before}, and is now ${after}`,
        );
    },
  };
}

function examinerOf<State>(
  landscape: Landscape<State>,
  state: State,
  name: string,
  checks: Checks,
): Examiner {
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
        const examiner = examinerOf(landscape, state, name, checks);
        return [
          name,
          'delta' in move ? checkedPriced(move, examiner) : checkedUndoable(move, examiner),
        ] as const;
      });
      return Object.fromEntries(moves);
    },
  };
}
