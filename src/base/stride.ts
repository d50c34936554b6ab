// Stride scheduling (Waldspurger and Weihl): claims that take turns get effort in proportion to their weights.

export interface Claim {
  /** The effort that it has had, each unit divided by its weight at the time. */
  virtualTime: number;
}

/** The claim whose turn it is; undefined only if there is none. Without `breakTie`, the first of equals. */
export function furthestBehind<Kind extends Claim>(
  claims: readonly Kind[],
  breakTie?: (one: Kind, other: Kind) => number,
): Kind | undefined {
  let next: Kind | undefined;
  for (const claim of claims) {
    if (!next || (claim.virtualTime - next.virtualTime || (breakTie?.(claim, next) ?? 0)) < 0) next = claim;
  }
  return next;
}

/** A negative effort gives back what was charged in advance and not used. */
export function charge(claim: Claim, effort: number, weight: number): void {
  claim.virtualTime += effort / weight;
}
