import type { Move, Moves, UndoableMove } from '../landscape.js';
import { checkName } from './arguments.js';

/**
 * The weight of the moves named `...Near`. They are often made only to be made back, which the search mistakes for
 * useful work. More settles a large answer's details sooner, but starves the far changes that decide its outline.
 */
const NEAR_WEIGHT = 0.2;

/** A move that can also be taken back, so that it serves with a delta and without. */
export interface Change extends Move {
  undo(): void;
}

/** One kind of change, such as a swap. */
export interface ChangeKind {
  /** Whether the task gives a delta for it. */
  isPriced: boolean;
  /** One for each way to draw. */
  variants: Record<string, Change>;
}

/** Stands in for a delta that the task does not give. Then a change's `delta` tells only whether it can be made. */
export function unpriced(): number {
  return 0;
}

/** The search needs a move even where there is only one answer. This is its name. */
export const NO_MOVE = 'none';

export function orNone(moves: Moves): Moves {
  return Object.keys(moves).length > 0 ? moves : { [NO_MOVE]: { delta: () => NaN, apply: () => undefined } };
}

function judgedInFull(change: Change): UndoableMove {
  return {
    make() {
      if (Number.isNaN(change.delta())) return NaN;
      change.apply();
      return undefined;
    },
    undo: () => change.undo(),
  };
}

/** Maps each way to draw to what is built from it, under the same suffix. */
export function variantsOf<Draw, Built>(
  draws: Record<string, Draw>,
  build: (draw: Draw) => Built,
): Record<string, Built> {
  return Object.fromEntries(Object.entries(draws).map(([ending, draw]) => [ending, build(draw)]));
}

/** A kind of change, built for each way to draw. `price` is the task's delta for it, if there is one. */
export function kindOf<Draw>(
  price: unknown,
  draws: Record<string, Draw>,
  build: (draw: Draw) => Change,
): ChangeKind {
  return { isPriced: !!price, variants: variantsOf(draws, build) };
}

/** The moves that a task names or, failing that, those that its model prefers if they can be made. */
export function preferred(
  kinds: Record<string, ChangeKind>,
  named?: readonly string[],
  byModel?: readonly string[],
): readonly string[] | undefined {
  return (
    named ?? (byModel?.every((name) => Object.keys(kinds[name].variants).length > 0) ? byModel : undefined)
  );
}

/**
 * A shape's moves: those `wanted` or, by default, the kinds that have a delta. If none has, all kinds are used and
 * judged in full, which is too slow to mix with deltas.
 */
export function movesOf(shape: string, kinds: Record<string, ChangeKind>, wanted?: readonly string[]): Moves {
  const names = Object.keys(kinds);
  if (wanted?.length === 0) throw new Error(`the moves of ${shape} must name at least one`);
  for (const name of wanted ?? []) checkName(`the moves of ${shape}`, name, names);
  const priced = names.filter((name) => kinds[name].isPriced);
  const moves: Moves = {};
  for (const name of wanted ?? (priced.length > 0 ? priced : names)) {
    const { isPriced, variants } = kinds[name];
    for (const [ending, change] of Object.entries(variants)) {
      const move = isPriced ? change : judgedInFull(change);
      moves[name + ending] = ending === 'Near' ? { ...move, weight: NEAR_WEIGHT } : move;
    }
  }
  return orNone(moves);
}
