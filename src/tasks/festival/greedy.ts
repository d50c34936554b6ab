/** A few greedy rounds even out the chefs' work, which the simplex method is slow to do. More gain little. */
const MOST_ROUNDS = 6;

/**
 * A good schedule: each chef's dishes from the last cooked to the first. The dishes take turns, slowest first, at
 * putting each of their servings where it adds least. For P servings, a round is O(P (n + m)).
 */
export function greedyQueues(chefs: number, orders: Float64Array, time: Float64Array): number[][] {
  const timesOf = (dish: number): Float64Array => time.subarray(dish * chefs, (dish + 1) * chefs);
  const quickest = orders.map((_, dish) => Math.min(...timesOf(dish)));
  const dishes = [...orders.keys()].sort((left, right) => quickest[right] - quickest[left]);
  const dishOf = dishes.flatMap((dish) => new Array<number>(orders[dish]).fill(dish));
  // By serving. One that has no chef takes no time.
  const chefOf = new Int32Array(dishOf.length);
  const timeOf = new Float64Array(dishOf.length);
  const addedCost = new Float64Array(chefs);

  /** Returns whether any serving changed its chef. */
  function place(times: Float64Array, first: number, end: number): boolean {
    timeOf.fill(0, first, end);
    addedCost.set(times);
    // Of any two servings that share a chef, the quicker delays the slower.
    for (let other = 0; other < chefOf.length; other++)
      addedCost[chefOf[other]] += Math.min(timeOf[other], times[chefOf[other]]);
    let hasMoved = false;
    for (let serving = first; serving < end; serving++) {
      let best = 0;
      for (let chef = 1; chef < chefs; chef++) if (addedCost[chef] < addedCost[best]) best = chef;
      hasMoved ||= chefOf[serving] !== best;
      chefOf[serving] = best;
      timeOf[serving] = times[best];
      addedCost[best] += times[best];
    }
    return hasMoved;
  }

  for (let round = 0, hasMoved = true; round < MOST_ROUNDS && hasMoved; round++) {
    hasMoved = false;
    let first = 0;
    for (const dish of dishes) if (place(timesOf(dish), first, (first += orders[dish]))) hasMoved = true;
  }
  const queues = Array.from({ length: chefs }, (): number[] => []);
  for (const serving of [...dishOf.keys()].sort((left, right) => timeOf[right] - timeOf[left]))
    queues[chefOf[serving]].push(dishOf[serving]);
  return queues;
}
