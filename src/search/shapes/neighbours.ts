import { KdTree } from '../kd-tree.js';
import { checkFunction, checkWhole, isList, isWhole, refuse } from './arguments.js';

/** The items that an item is best paired with in a move: those close to it, or like it. */
export type Neighbours = (item: number) => ArrayLike<number>;

/** Neighbours for each item, by default. More reach more good answers, and waste more tries. */
const USUAL_COUNT = 8;

/** Each item's `count` nearest others, nearest first. It takes `size` distances to list one item's. */
export function nearest(
  size: number,
  distance: (from: number, to: number) => number,
  count: number = USUAL_COUNT,
): Neighbours {
  checkWhole('the size of nearest', size);
  checkFunction('the distance of nearest', distance);
  const most = Math.min(checkWhole('the count of nearest', count, 1), size);
  const lengths = new Float64Array(most);
  return (item) => {
    const found = new Int32Array(most);
    let held = 0;
    // Starting from the item itself, so that ties do not give every item the same neighbours.
    for (let step = 1; step < size; step++) {
      const other = item + step < size ? item + step : item + step - size;
      const length = distance(item, other);
      if (held === most && length >= lengths[most - 1]) continue;
      if (typeof length !== 'number' || Number.isNaN(length))
        refuse(`the distance from ${item} to ${other}`, 'a number', length);
      let rank = held < most ? held++ : most - 1;
      for (; rank > 0 && lengths[rank - 1] > length; rank--) {
        found[rank] = found[rank - 1];
        lengths[rank] = lengths[rank - 1];
      }
      found[rank] = other;
      lengths[rank] = length;
    }
    return found.subarray(0, held);
  };
}

/** Points are moved to a grid of so many steps a side, since the tree tells quadrants apart by whole numbers. */
const GRID = 2 ** 26;
const NEAREST_IN_PLANE = 6;

function treeOf(size: number, point: (item: number) => ArrayLike<number>): KdTree {
  const [x, y] = [new Float64Array(size), new Float64Array(size)];
  for (let item = 0; item < size; item++) {
    const own: unknown = point(item);
    if (!isList(own) || !Number.isFinite(own[0]) || !Number.isFinite(own[1]))
      refuse(`the point of item ${item}`, 'two numbers', own);
    [x[item], y[item]] = [own[0] as number, own[1] as number];
  }
  const spanOf = (values: Float64Array): number =>
    values.reduce((most, one) => Math.max(most, Math.abs(one - values[0])), 0);
  const scale = GRID / (Math.max(spanOf(x), spanOf(y)) || 1);
  const onGrid = (values: Float64Array): Float64Array =>
    values.map((one) => Math.round(scale * (one - values[0])));
  return new KdTree(onGrid(x), onGrid(y), size);
}

/** Each item's nearest points, and its nearest in each quadrant, which joins clusters to each other. */
export function nearestInPlane(size: number, point: (item: number) => ArrayLike<number>): Neighbours {
  let tree: KdTree | undefined;
  return (item) => {
    tree ??= treeOf(size, point);
    const found = new Set(tree.found.subarray(0, tree.findNearest(item, NEAREST_IN_PLANE, 0, size)));
    for (let quadrant = 0; quadrant < 4; quadrant++)
      if (tree.findInQuadrant(item, 1, quadrant) > 0) found.add(tree.found[0]);
    return [...found];
  };
}

/** Every pair of an item and one of its neighbours, in a row, so that one draw chooses both. */
export interface NeighbourTable {
  items: Int32Array;
  partners: Int32Array;
  /** An item's pairs are those from `starts[item]` up to `starts[item + 1]`. */
  starts: Int32Array;
}

/** Whether a move can be made on an item and its partner. */
type CanPair = (item: number, partner: number) => boolean;

function tabulate(size: number, neighbours?: Neighbours, canPair?: CanPair): NeighbourTable {
  const items: number[] = [];
  const partners: number[] = [];
  const starts = new Int32Array(size + 1);
  for (let item = 0; neighbours && item < size; item++) {
    const list: unknown = neighbours(item);
    if (!isList(list)) refuse(`the neighbours of item ${item}`, 'an array', list);
    for (let rank = 0; rank < list.length; rank++) {
      const partner = list[rank];
      if (!isWhole(partner, 0, size - 1))
        refuse(`each neighbour of item ${item}`, `from 0 to ${size - 1}`, partner);
      if (partner === item || canPair?.(item, partner) === false) continue;
      items.push(item);
      partners.push(partner);
    }
    starts[item + 1] = items.length;
  }
  return { items: Int32Array.from(items), partners: Int32Array.from(partners), starts };
}

/** The table is made when first asked for, since a thread that wants only a first answer need not pay for it. */
export function lazyTable(size: number, neighbours?: Neighbours, canPair?: CanPair): () => NeighbourTable {
  let table: NeighbourTable | undefined;
  return () => (table ??= tabulate(size, neighbours, canPair));
}
