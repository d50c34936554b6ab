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

function legsAt(tour: Tour, a: number, b: number, c: number): number {
  return tour.leg[a] + tour.leg[b] + tour.leg[c];
}

/** Or-opt of any length: the two stretches between cuts a < b < c change places. */
export function orOpt(tour: Tour, a: number, b: number, c: number): boolean {
  const added = between(tour, a, b + 1) + between(tour, c, a + 1) + between(tour, b, c + 1);
  return (
    tour.propose(a, c, added - legsAt(tour, a, b, c)) &&
    tour.visit(b + 1, c) &&
    tour.visit(a + 1, b) &&
    tour.commit()
  );
}

/** Or-opt that also turns the stretch that moves earlier. */
export function orOptTurningSecond(tour: Tour, a: number, b: number, c: number): boolean {
  const added = between(tour, a, c) + between(tour, b + 1, a + 1) + between(tour, b, c + 1);
  return (
    tour.propose(a, c, added - legsAt(tour, a, b, c)) &&
    tour.visit(c, b + 1) &&
    tour.visit(a + 1, b) &&
    tour.commit()
  );
}

/** Or-opt that also turns the stretch that moves later. */
export function orOptTurningFirst(tour: Tour, a: number, b: number, c: number): boolean {
  const added = between(tour, a, b + 1) + between(tour, c, b) + between(tour, a + 1, c + 1);
  return (
    tour.propose(a, c, added - legsAt(tour, a, b, c)) &&
    tour.visit(b + 1, c) &&
    tour.visit(b, a + 1) &&
    tour.commit()
  );
}

/** Moves the stretch between cuts `from` < `to` to another cut, outside it. */
export function relocate(tour: Tour, from: number, to: number, cut: number, isTurned: boolean): boolean {
  if (cut > to) return isTurned ? orOptTurningFirst(tour, from, to, cut) : orOpt(tour, from, to, cut);
  return cut < from && (isTurned ? orOptTurningSecond(tour, cut, from, to) : orOpt(tour, cut, from, to));
}
