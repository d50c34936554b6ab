import type { Tour } from './tour.js';

// A cut is named by the place before it. Each move returns whether the tour's tolerance let it be made.

/** The distance between the nodes at two places. */
function between(tour: Tour, from: number, to: number): number {
  return tour.graph.distance(tour.order[from], tour.order[to]);
}

/** 2-opt: reverses the stretch between two cuts, a < b. */
export function twoOpt(tour: Tour, a: number, b: number): boolean {
  const delta = between(tour, a, b) + between(tour, a + 1, b + 1) - tour.leg[a] - tour.leg[b];
  return tour.propose(a, b, delta) && tour.visit(b, a + 1) && tour.commit();
}

/** Or-opt of any length: the two stretches between cuts a < b < c change places, and either may be turned. */
export function orOpt(
  tour: Tour,
  a: number,
  b: number,
  c: number,
  turnsFirst: boolean,
  turnsSecond: boolean,
): boolean {
  const firstIn = turnsFirst ? b : a + 1;
  const firstOut = turnsFirst ? a + 1 : b;
  const secondIn = turnsSecond ? c : b + 1;
  const secondOut = turnsSecond ? b + 1 : c;
  const added =
    between(tour, a, secondIn) + between(tour, secondOut, firstIn) + between(tour, firstOut, c + 1);
  const delta = added - (tour.leg[a] + tour.leg[b] + tour.leg[c]);
  return (
    tour.propose(a, c, delta) &&
    tour.visit(secondIn, secondOut) &&
    tour.visit(firstIn, firstOut) &&
    tour.commit()
  );
}

/** Moves the stretch between cuts `from` < `to` to another cut, outside it. */
export function relocate(tour: Tour, from: number, to: number, cut: number, isTurned: boolean): boolean {
  if (cut > to) return orOpt(tour, from, to, cut, isTurned, false);
  return cut < from && orOpt(tour, cut, from, to, false, isTurned);
}
