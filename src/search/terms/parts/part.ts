import type { KnownShape } from '../../shapes/known.js';
import { checkWhole, refuse } from '../../shapes/arguments.js';
import type { Reader } from '../model.js';
import type { Block, Cells, Writer } from '../statement/cells.js';
import { MOST_NODES } from '../statement/domains.js';
import { LabelPart } from './label-part.js';
import { ListPart } from './list-part.js';

/** One shape of a model's answer, laid out in cells. */
export interface Part {
  /** Undefined if it is the whole answer. */
  readonly name: string | undefined;
  readonly shape: KnownShape;
  /** What the model reads it through. */
  readonly view: unknown;
  readonly size: number;
  /** Its labels or lists, as groups for totals. */
  readonly groupCount: number;
  readonly groupOf: Reader;
  /** Each item's label, or the item at each place; lists have neither. */
  readonly labels: { block: Block; count: number; read: Reader } | undefined;
  /** Writes an answer's part into the cells. */
  open(answer: unknown, frame: Writer): PartCells;
}

/** A part of one answer, in one frame. */
export interface PartCells {
  enter(): void;
}

function isKnown(shape: unknown): shape is KnownShape {
  return typeof shape === 'object' && shape !== null && 'kind' in shape && 'check' in shape;
}

function partOf(name: string | undefined, shape: unknown, cells: Cells): Part {
  if (!isKnown(shape))
    refuse(`the shape of ${name ?? 'a model'}`, 'labels, subset, permutation or lists', shape);
  checkWhole(`the size of ${name ?? 'the answer'}`, shape.size, 0, MOST_NODES);
  return shape.kind === 'labels' || shape.kind === 'subset'
    ? new LabelPart(name, shape, cells)
    : new ListPart(name, shape, cells);
}

export function partsOf(shapes: unknown, cells: Cells): Part[] {
  const isNamed = typeof shapes === 'object' && shapes !== null && !('moves' in shapes && 'first' in shapes);
  const named = isNamed ? Object.entries(shapes) : [];
  return named.length > 0
    ? named.map(([name, shape]) => partOf(name, shape, cells))
    : [partOf(undefined, shapes, cells)];
}
