// Ways to make one answer of lists from two. Neither parent is changed, and a child may share their lists.
import { IndexSet } from '../../../base/index-set.js';
import { LEFT_OUT } from '../../shapes/lists/list-editor.js';
import type { NeighbourTable } from '../../shapes/neighbours.js';

type Lists = number[][];

function homesIn(lists: Lists, size: number): Int32Array {
  const homes = new Int32Array(size).fill(LEFT_OUT);
  lists.forEach((list, index) => list.forEach((item) => (homes[item] = index)));
  return homes;
}

/** The lists nearest to an item, until they hold `count` items. */
export function listsAround(
  centre: number,
  count: number,
  lists: Lists,
  { starts, partners }: NeighbourTable,
): Lists {
  const homes = homesIn(lists, starts.length - 1);
  const [reached, found] = [new IndexSet(homes.length), new Set<number[]>()];
  reached.add(centre);
  for (let at = 0, held = 0; at < reached.size && held < count; at++) {
    const item = reached.members[at];
    if (homes[item] !== LEFT_OUT && found.size < found.add(lists[homes[item]]).size)
      held += lists[homes[item]].length;
    for (let pair = starts[item]; pair < starts[item + 1]; pair++) reached.add(partners[pair]);
  }
  return [...found];
}

/**
 * Takes the items of `grafts` out of `lists`, and puts each graft in an empty list: the one that held most of its
 * items if it can, since lists may differ. Undefined if too few are empty.
 */
export function grafted(lists: Lists, grafts: Lists, size: number): Lists | undefined {
  const [homes, isTaken] = [homesIn(lists, size), homesIn(grafts, size)];
  const child = lists.map((list) => list.filter((item) => isTaken[item] === LEFT_OUT));
  for (const graft of grafts) {
    const sources = [...Map.groupBy(graft, (item) => homes[item])].sort(
      ([, one], [, other]) => other.length - one.length,
    );
    const [source] = sources.find(([home]) => home !== LEFT_OUT && child[home].length === 0) ?? [];
    const index = source ?? child.findIndex((list) => list.length === 0);
    if (index < 0) return undefined;
    child[index] = graft;
  }
  return child;
}

/** Splits the lists in which `other` differs from `own` into parts. A part's items are in none of own's other lists. */
export function partsOf(own: Lists, other: Lists, size: number): Lists[] {
  const homes = homesIn(own, size);
  const roots = Int32Array.from(own, (_, index) => index);
  function rootOf(index: number): number {
    while (roots[index] !== index) index = roots[index] = roots[roots[index]];
    return index;
  }
  const isShared = (list: number[]): boolean =>
    own[homes[list[0]]]?.length === list.length &&
    list.every((item, place) => own[homes[item]]?.[place] === item && homes[item] === homes[list[0]]);
  const differing = other.filter((list) => list.length > 0 && !isShared(list));
  const sourcesOf = (list: number[]): number[] =>
    list.map((item) => homes[item]).filter((home) => home !== LEFT_OUT);
  for (const sources of differing.map(sourcesOf))
    for (const source of sources) roots[rootOf(source)] = rootOf(sources[0]);
  return [...Map.groupBy(differing, (list) => sourcesOf(list).map(rootOf).at(0)).values()];
}
