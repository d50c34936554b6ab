import type { Random } from '../../../base/random.js';
import {
  components,
  type Cut,
  isWhole,
  LEAST_VIOLATION,
  shrink,
  smallerSide,
  type Support,
  type UsedEdge,
} from './support.js';

const MOST_COMBS = 20;
const FEWEST_GROUPS = 6;

interface Comb extends Cut {
  violation: number;
}

/**
 * A comb is a handle and an odd number t of teeth, each a pair of groups across the handle's border. Every tour
 * crosses the borders of handle and teeth 3t + 1 times at least. The best teeth are the edges used most.
 */
function combOn(support: Support, handle: number[]): Comb[] {
  const { groups, edges } = support;
  const isInside = new Uint8Array(groups.length);
  for (const group of handle) isInside[group] = 1;
  const leaving = edges
    .filter(({ from, to }) => isInside[from] !== isInside[to])
    .sort((a, b) => b.use - a.use);
  const violationWith = (toothCount: number): number =>
    leaving.reduce((left, { use }, index) => left - (index < toothCount ? 1 - use : use), 1);
  const heavy = leaving.filter(({ use }) => use > 0.5).length;
  const toothCount = [heavy - 1, heavy, heavy + 1].find(
    (count) =>
      count % 2 === 1 && count >= 3 && count <= leaving.length && violationWith(count) > LEAST_VIOLATION,
  );
  if (toothCount === undefined) return [];
  const teeth = leaving.slice(0, toothCount).map(({ from, to }) => [from, to]);
  const sets = [handle, ...teeth].map((members) => smallerSide(support, members));
  const most = sets.flat().length - (3 * toothCount + 1) / 2;
  return [{ sets, most, violation: violationWith(toothCount) }];
}

/** Handles grow along the most fractional edges, since those would lower the violation most on a border. */
function combsIn(support: Support): Comb[] {
  const fractionality = ({ use }: UsedEdge): number => Math.min(use, 1 - use);
  const fractional = support.edges
    .filter((edge) => !isWhole(edge))
    .sort((a, b) => fractionality(b) - fractionality(a));
  const combs: Comb[] = [];
  components(support.groups.length, fractional, (handle) => {
    if (handle.length >= 3) combs.push(...combOn(support, handle));
  });
  return combs;
}

/**
 * Violated comb cuts, by a heuristic after Padberg and Grötschel: merging the ends of whole edges, a random few
 * at a time, turns combs with large teeth into blossoms, whose teeth are single edges.
 */
export function combCuts(whole: Support, random: Random): Cut[] {
  const combs: Comb[] = [];
  for (let support = whole; support.groups.length >= FEWEST_GROUPS && combs.length < MOST_COMBS;) {
    combs.push(...combsIn(support));
    const candidates = random.shuffle(support.edges.filter(isWhole));
    if (candidates.length === 0) break;
    support = shrink(support, candidates.slice(0, Math.ceil(candidates.length / 3)));
  }
  const worth = ({ sets, violation }: Comb): number => violation / Math.sqrt(sets.flat().length);
  return combs.sort((a, b) => worth(b) - worth(a)).slice(0, MOST_COMBS);
}
