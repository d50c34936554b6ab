import type { Move, UndoableMove } from '../../landscape.js';

/** What a task's own moves need of a walk. */
export interface Follower {
  /** Looks for what a move has changed in the answer. Returns what that adds to the guide, in the objective's direction. */
  catchUp(name: string): number;
  /** Notes that a move has changed the answer, and by its own account the objective. */
  claim(name: string, change: number): void;
}

/**
 * A task's own move changes the answer unseen, and finding the change takes a pass over the answer. So one that gives
 * its own delta is believed until the end of its turn, and only one that gives none is followed at each try.
 */
export function followed(name: string, move: Move | UndoableMove, follower: Follower): Move | UndoableMove {
  const { weight } = move;
  let claimed: number | undefined;
  if ('delta' in move) {
    return {
      weight,
      delta: () => (claimed = move.delta()),
      apply() {
        move.apply();
        follower.claim(name, claimed ?? 0);
      },
    };
  }
  return {
    weight,
    make() {
      claimed = move.make() ?? undefined;
      if (claimed === undefined) return follower.catchUp(name);
      if (Number.isFinite(claimed)) follower.claim(name, claimed);
      return claimed;
    },
    undo() {
      move.undo();
      if (claimed === undefined) follower.catchUp(name);
      else if (Number.isFinite(claimed)) follower.claim(name, -claimed);
    },
  };
}
