// What the terms over the links of some lists tell by themselves: which items are close, and about what a gap costs.
import { life } from '../../../base/life.js';
import { perInstance } from '../../../base/per-instance.js';
import type { Random } from '../../../base/random.js';
import type { Editor } from '../../shapes/lists/list-editor.js';
import { lazyTable, nearest, type NeighbourTable } from '../../shapes/neighbours.js';
import { type Draws, neighbourDraws } from '../../shapes/pairs.js';
import type { ListedPart } from '../parts/list-cells.js';
import { LinkDomain } from '../statement/domains.js';
import type { Statement } from '../statement/statement.js';
import { unshared } from '../statement/unshared.js';

/** Finding the cheapest links prices every pair, which takes seconds for this many items. */
const MOST_ITEMS = 10_000;
/** Neighbours of each item: few for the small moves, which try each, and more for a ruin, which finds many taken out. */
const NEIGHBOURS = { narrow: 12, wide: 40 };

/** Either item may be -1, for the end of a list. */
type LinkCost = (from: number, to: number) => number;

interface Links {
  narrow: NeighbourTable;
  wide: NeighbourTable;
  estimatorFor(lists: number[][]): Editor['estimate'];
}

function withTerm(
  rest: LinkCost | undefined,
  term: LinkCost,
  end: number | undefined,
  sign: number,
): LinkCost {
  return (from, to) => {
    const others = rest ? rest(from, to) : 0;
    if (from >= 0 && to >= 0) return others + sign * term(from, to);
    return end === undefined || from === to
      ? others
      : others + sign * term(from < 0 ? end : from, to < 0 ? end : to);
  };
}

function estimator(cost: LinkCost, lists: number[][]): Editor['estimate'] {
  return (item, index, place) => {
    const list = lists[index];
    const before = place > 0 ? list[place - 1] : -1;
    const after = place < list.length ? list[place] : -1;
    return cost(before, item) + cost(item, after) - cost(before, after);
  };
}

/** Undefined if the part has no terms over its links, or too many items to go through their pairs. */
export function linkCostOf({ families, sign }: Statement, part: ListedPart): LinkCost | undefined {
  let cost: LinkCost | undefined;
  for (const family of part.size <= MOST_ITEMS ? families : []) {
    if (family.kind === 'sum' && family.domain instanceof LinkDomain && family.domain.chain === part.readers)
      cost = unshared(withTerm)(cost, family.term as LinkCost, family.domain.end, sign);
  }
  return cost;
}

function findLinks(statement: Statement, part: ListedPart): Links | undefined {
  const cost = linkCostOf(statement, part);
  if (!cost) return undefined;
  const estimatorOf = unshared(estimator);
  try {
    const nearestTo = nearest(part.size, cost, NEIGHBOURS.wide);
    const wide = lazyTable(part.size, (item) => {
      life.show();
      // A term may read the answer only at the ends of a list.
      cost(-1, item);
      cost(item, -1);
      return nearestTo(item);
    })();
    const { partners, starts } = wide;
    const first = (item: number): Int32Array =>
      partners.subarray(starts[item], starts[item + 1]).subarray(0, NEIGHBOURS.narrow);
    return { wide, narrow: lazyTable(part.size, first)(), estimatorFor: (lists) => estimatorOf(cost, lists) };
  } catch {
    // The terms read the answer, so no link is cheap by itself.
    return undefined;
  }
}

const known = perInstance((statement: Statement) =>
  perInstance((part: ListedPart) => findLinks(statement, part)),
);

export function linksOf(statement: Statement, part: ListedPart): Links | undefined {
  return known(statement)(part);
}

/** Pairs each item with those that it is cheapest to link it to. */
export function linkedDraws(statement: Statement, part: ListedPart, random: Random): Draws {
  const links = linksOf(statement, part);
  return links ? neighbourDraws(random, links.narrow) : {};
}
