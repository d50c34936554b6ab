// The shapes that a model can be stated over. Each says what it is, and lets the model price its moves.
import type { Random } from '../../base/random.js';
import type { Moves, Shape } from '../landscape.js';
import type { Labelling } from './labelling.js';
import type { Editor, ListCost } from './lists/list-editor.js';
import type { NeighbourTable } from './neighbours.js';
import type { PermutationDeltas } from './order.js';
import type { Draws } from './pairs.js';
import type { LabelDeltas } from './relabelling.js';

/** In place of a task's own deltas and neighbours. The task's neighbours, if it gives any, replace `Neighbours`. */
interface Pricing<Prices> {
  prices: Prices;
  /** Pairs of items that bear on each other. */
  related: Draws;
  /** The kinds of move to use, unless the task names its own. */
  kinds?: readonly string[];
}

interface Known<Kind, State, Prices> extends Shape<State> {
  readonly kind: Kind;
  readonly size: number;
  /** The task gives it deltas or a cost. */
  readonly isPriced: boolean;
  /** Throws if the answer is not of this shape. */
  check(answer: State): void;
  moves(answer: State, random: Random, pricing?: Pricing<Prices>): Moves;
}

export interface LabelShape extends Known<'labels', Int32Array<ArrayBuffer>, LabelDeltas> {
  readonly labelCount: number;
  readonly labelling: Labelling;
}

export interface SubsetShape extends Known<'subset', Uint8Array<ArrayBuffer>, LabelDeltas> {
  readonly labelCount: 2;
  /** Any number of items may be chosen. */
  readonly canFlip: boolean;
  /** The task has chosen its moves. */
  readonly namesMoves: boolean;
}

export type PermutationShape = Known<'permutation', Int32Array<ArrayBuffer>, PermutationDeltas>;

export interface ListShape extends Known<'lists', number[][], Editor> {
  readonly listCount: number;
  readonly canLeaveOut: boolean;
  readonly namesMoves: boolean;
  /** The task's own. */
  readonly neighbours: (() => NeighbourTable) | undefined;
  readonly cost: ListCost | undefined;
}

/** No model can be stated over a tour. */
export interface TourShape extends Shape<Int32Array<ArrayBuffer>> {
  readonly kind: 'tour';
  readonly size: number;
  readonly distance: (from: number, to: number) => number;
  readonly neighbours: () => NeighbourTable;
}

export type KnownShape = LabelShape | SubsetShape | PermutationShape | ListShape;

export function isLists(shape: unknown): shape is ListShape {
  return (shape as Partial<KnownShape> | undefined)?.kind === 'lists';
}

export function isTour(shape: unknown): shape is TourShape {
  return (shape as Partial<TourShape> | undefined)?.kind === 'tour';
}
