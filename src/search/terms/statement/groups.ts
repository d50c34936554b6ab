import { unshared } from '../../../base/unshared.js';
import { checkFunction, checkWhole, isList, refuse } from '../../shapes/arguments.js';
import type { Reader } from '../model.js';
import type { Part } from '../parts/part.js';
import { checkNodeCount, type Kernel, MOST_NODES } from './domains.js';

/** The nodes of a total: each is an item in one group. */
interface Grouping {
  size: number;
  groupCount: number;
  groupOf: Reader;
  itemOf: Reader;
}

function lookUp(table: Int32Array): Reader {
  return (node) => table[node];
}

function totalKernel(
  { groupOf, itemOf }: Grouping,
  valueOf: (item: number, group: number) => number,
): Kernel {
  return (nodes, from, to, values, groups) => {
    for (let at = from; at < to; at++) {
      const group = groupOf(nodes[at]);
      // What is no whole number would be stored as one, so it is stored as one that is refused.
      groups[at] = (group | 0) === group ? group : -2;
      values[at] = group >= 0 ? valueOf(itemOf(nodes[at]), group) : 0;
    }
  };
}

function listedGrouping(lists: ArrayLike<number>[]): Grouping {
  const size = lists.reduce(
    (sum, list) => sum + (isList(list) ? list : refuse('a group', 'an array', list)).length,
    0,
  );
  checkNodeCount(size);
  const listed = { items: new Int32Array(size), groups: new Int32Array(size) };
  let node = 0;
  lists.forEach((list, group) => {
    listed.groups.fill(group, node, node + list.length);
    for (let at = 0; at < list.length; at++)
      listed.items[node++] = checkWhole('an item of a group', list[at]);
  });
  // An item's nodes change together, and are several times quicker to reach if they lie together.
  const keys = Float64Array.from(listed.items, (item, at) => Math.min(item, MOST_NODES) * size + at).sort();
  const [groups, items] = [listed.groups, listed.items].map((own) =>
    own.map((_, at) => own[keys[at] % size]),
  );
  return {
    size,
    groupCount: lists.length,
    groupOf: unshared(lookUp)(groups),
    itemOf: unshared(lookUp)(items),
  };
}

function groupingOf(groups: unknown, parts: Part[]): Grouping {
  const itemOf = (node: number): number => node;
  if (typeof groups === 'number')
    return { size: checkWhole('a count', groups), groupCount: 1, groupOf: () => 0, itemOf };
  if (Array.isArray(groups)) return listedGrouping(groups as ArrayLike<number>[]);
  const part = parts.find(({ view }) => view === groups);
  if (part) return { size: part.size, groupCount: part.groupCount, groupOf: part.groupOf, itemOf };
  if (typeof groups !== 'object' || groups === null || isList(groups))
    refuse(
      'its groups',
      'a count, arrays of items, a part of the answer or { items, groups, groupOf }',
      groups,
    );
  const { items, groups: groupCount, groupOf } = groups as Record<string, unknown>;
  checkFunction('groupOf', groupOf);
  const size = checkWhole('items', items);
  return { size, groupCount: checkWhole('groups', groupCount), groupOf: groupOf as Reader, itemOf };
}

export function totalOver(
  groups: unknown,
  parts: Part[],
  valueOf: (item: number, group: number) => number,
): { size: number; groupCount: number; evaluate: Kernel } {
  const grouping = groupingOf(groups, parts);
  const { size, groupCount } = grouping;
  return { size, groupCount, evaluate: unshared(totalKernel)(grouping, valueOf) };
}
