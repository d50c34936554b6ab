/** A test's standing in stride scheduling. */
export interface Claim {
  weight: number;
  /** Time granted, each second divided by the weight at that moment. */
  virtualTime: number;
}

/** The virtual time at which `seconds` run out, if each of them goes to the claim that is furthest behind. */
export function finalVirtualTime(claims: Claim[], seconds: number): number {
  let weight = 0;
  let weightedTime = 0;
  let reached = Infinity;
  for (const claim of claims.toSorted((one, other) => one.virtualTime - other.virtualTime)) {
    if (claim.virtualTime >= reached) break;
    weight += claim.weight;
    weightedTime += claim.weight * claim.virtualTime;
    reached = (weightedTime + seconds) / weight;
  }
  return reached;
}
