import { checkWhole } from '../../shapes/arguments.js';
import type { KnownShape } from '../../shapes/known.js';
import type { Cells } from '../statement/cells.js';
import { MOST_NODES } from '../statement/domains.js';
import { LabelPart } from './label-part.js';
import { ListPart } from './list-part.js';
import type { Part } from './part.js';

function isKnown(shape: unknown): shape is KnownShape {
  return typeof shape === 'object' && shape !== null && 'kind' in shape && 'check' in shape;
}

function partOf(name: string | undefined, shape: unknown, cells: Cells): Part {
  const subject = `the shape of ${name ?? 'a model'}`;
  if (!isKnown(shape)) throw new Error(`${subject} must be made by labels, subset, permutation or lists`);
  if (shape.isPriced) throw new Error(`${subject} is priced by the terms, so it takes no deltas or cost`);
  checkWhole(`the size of ${name ?? 'the answer'}`, shape.size, 0, MOST_NODES);
  return shape.kind === 'labels' || shape.kind === 'subset'
    ? new LabelPart(name, shape, cells)
    : new ListPart(name, shape, cells);
}

/** `shapes` is one shape, or several by name. */
export function partsOf(shapes: unknown, cells: Cells): Part[] {
  const isNamed = typeof shapes === 'object' && shapes !== null && !('moves' in shapes && 'first' in shapes);
  const named = isNamed ? Object.entries(shapes) : [];
  return named.length > 0
    ? named.map(([name, shape]) => partOf(name, shape, cells))
    : [partOf(undefined, shapes, cells)];
}
