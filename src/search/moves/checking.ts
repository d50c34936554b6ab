import { reasonOf } from '../../text/errors.js';
import { isNear, type Landscape, type Move } from './landscape.js';

function checkedMove(name: string, move: Move, evaluate: () => number): Move {
  let before = 0;
  let promised = 0;
  const evaluateAfter = (action: string): number => {
    try {
      return evaluate();
    } catch (error) {
      throw new Error(`the move "${name}" left an invalid answer after its ${action}: ${reasonOf(error)}`, {
        cause: error,
      });
    }
  };
  return {
    weight: move.weight,
    delta() {
      before = evaluate();
      promised = move.delta();
      if (typeof promised !== 'number')
        throw new Error(`the move "${name}" must return a number from its delta`);
      if (evaluateAfter('delta') !== before)
        throw new Error(`the move "${name}" changed the answer in its delta`);
      return promised;
    },
    apply() {
      move.apply();
      const after = evaluateAfter('apply');
      if (isNear(after, before + promised)) return;
      throw new Error(
        `the move "${name}" gave a delta of ${promised}, but the objective went from ${before} to ${after}`,
      );
    },
  };
}

/** The same landscape, with every move compared against a full evaluation. */
export function checked<State>(landscape: Landscape<State>): Landscape<State> {
  return {
    ...landscape,
    moves(state, random) {
      const evaluate = (): number => (landscape.guideOf ?? landscape.objectiveOf)(state);
      const moves = Object.entries(landscape.moves(state, random));
      return Object.fromEntries(
        moves.map(([name, move]) => [name, 'make' in move ? move : checkedMove(name, move, evaluate)]),
      );
    },
  };
}
