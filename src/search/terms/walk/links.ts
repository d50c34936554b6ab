// What the terms over the links of some lists tell by themselves: which items are close, and about what a gap costs.
import { life } from '../../../base/life.js';
import { perInstance } from '../../../base/per-instance.js';
import type { Random } from '../../../base/random.js';
import { unshared } from '../../../base/unshared.js';
import { lazyTable, nearest, type NeighbourTable } from '../../shapes/neighbours.js';
import { type Draws, neighbourDraws } from '../../shapes/pairs.js';
import type { ListedPart } from '../parts/list-cells.js';
import { LinkDomain } from '../statement/domains.js';
import type { Part } from '../parts/part.js';
import type { Family, TermFamily } from '../statement/families.js';
import type { Statement } from '../statement/statement.js';

/** Finding the cheapest links prices every pair, which takes seconds for this many items. */
const MOST_ITEMS = 10_000;
/** Neighbours of each item: few for the small moves, which try each, and more for a ruin, which finds many taken out. */
const NEIGHBOURS = { narrow: 12, wide: 20 };

/** Either item may be -1, for the end of a list. */
export type LinkCost = (from: number, to: number) => number;

interface Links {
  narrow: NeighbourTable;
  wide: NeighbourTable;
  cost: LinkCost;
}

function withTerm(
  rest: LinkCost | undefined,
  term: LinkCost,
  { end, isDirected }: LinkDomain,
  sign: number,
): LinkCost {
  return (from, to) => {
    const others = rest ? rest(from, to) : 0;
    // As the judge calls it: a link with no direction has its lower item first, and the end last.
    const isTurned = !isDirected && from >>> 0 > to >>> 0;
    const one = isTurned ? to : from;
    const other = isTurned ? from : to;
    if (one >= 0 && other >= 0) return others + sign * term(one, other);
    return end === undefined || one === other
      ? others
      : others + sign * term(one < 0 ? end : one, other < 0 ? end : other);
  };
}

/** Going through the pairs of too many items would take too long, so their links do not count. */
export function isOverLinks(family: Family, part: Part): family is TermFamily & { domain: LinkDomain } {
  const isLinks =
    family.kind === 'sum' &&
    family.domain instanceof LinkDomain &&
    family.domain.chain === (part as ListedPart).readers;
  return isLinks && part.size <= MOST_ITEMS;
}

function linkCostOf({ families, sign }: Statement, part: ListedPart): LinkCost | undefined {
  let cost: LinkCost | undefined;
  for (const family of families)
    if (isOverLinks(family, part))
      cost = unshared(withTerm)(cost, family.term as LinkCost, family.domain, sign);
  return cost;
}

function findLinks(statement: Statement, part: ListedPart): Links | undefined {
  const cost = linkCostOf(statement, part);
  if (!cost) return undefined;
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
    return { wide, narrow: lazyTable(part.size, first)(), cost };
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
