import { Random } from '../../base/random.js';
import { greedyQueues } from './greedy.js';
import { PathTree } from './path-tree.js';

export interface FestivalInput {
  chefs: number;
  /** The servings ordered of each dish. */
  orders: Float64Array;
  /** By `dish * chefs + chef`. */
  time: Float64Array;
}

/** A chef and a place from the end of that chef's order. A serving in place k delays k servings. */
interface Slot {
  readonly chef: number;
  readonly place: number;
  dish: number;
}

/**
 * The network simplex method for the transport of dishes to slots. Free slots belong to one more dish, `nothing`,
 * which takes no time. Only a chef's first free slot is needed, since later ones can be no cheaper.
 *
 * The basis is a tree of paths to `nothing`: for one more serving a dish would take a slot from its parent, which
 * would take one from its own parent, and so on. Such a tree is strongly feasible (Cunningham, 1976), so pivots
 * cannot cycle. Pricing a slot and pivoting are both O(n).
 */
class Simplex {
  readonly slots: Slot[] = [];
  readonly nothing: number;
  /** By `chef * (nothing + 1) + dish`. */
  private readonly time: Float64Array;
  private readonly slotCount: Int32Array;
  private readonly tree: PathTree;
  /** By dish: the slot that it would take next, and the cost of its whole path. */
  private readonly wanted: Slot[];
  private readonly potential: Float64Array;

  constructor({ chefs, orders, time }: FestivalInput) {
    const dishes = (this.nothing = orders.length);
    this.time = new Float64Array(chefs * (dishes + 1));
    for (let dish = 0; dish < dishes; dish++) {
      for (let chef = 0; chef < chefs; chef++)
        this.time[chef * (dishes + 1) + dish] = time[dish * chefs + chef];
    }
    this.slotCount = new Int32Array(chefs);
    const free = greedyQueues(chefs, orders, time).map((queue, chef) => {
      for (const dish of queue) this.openSlot(chef, dish);
      return this.openSlot(chef, dishes);
    });
    this.tree = new PathTree(dishes);
    this.wanted = Array.from(orders, (_, dish) =>
      free.reduce((best, slot) => (this.costOf(dish, slot) < this.costOf(dish, best) ? slot : best)),
    );
    this.potential = Float64Array.from([...this.wanted.map((slot, dish) => this.costOf(dish, slot)), 0]);
  }

  costOf(dish: number, { chef, place }: Slot): number {
    return place * this.time[chef * (this.nothing + 1) + dish];
  }

  /** Slots are priced in random order, which takes far fewer pivots than going along each chef's. */
  optimize(): void {
    const random = new Random('festival');
    for (let isOptimal = false; !isOptimal;) {
      isOptimal = true;
      for (const slot of random.shuffle(this.slots.slice())) {
        const taker = this.bestTaker(slot);
        if (taker === slot.dish) continue;
        isOptimal = false;
        if (this.tree.isInSubtree(slot.dish, taker)) this.rotateCycle(taker, slot);
        else this.reroute(taker, slot);
      }
    }
  }

  private openSlot(chef: number, dish: number): Slot {
    const slot = { chef, place: ++this.slotCount[chef], dish };
    this.slots.push(slot);
    return slot;
  }

  /** The dish of the least reduced cost in a slot; its own dish if none is negative. */
  private bestTaker(slot: Slot): number {
    const { time, potential } = this;
    const { place } = slot;
    const first = slot.chef * potential.length;
    let best = slot.dish;
    let least = this.costOf(best, slot) - potential[best];
    for (let dish = 0; dish < potential.length; dish++) {
      const cost = place * time[first + dish] - potential[dish];
      if (cost >= least) continue;
      least = cost;
      best = dish;
    }
    return best;
  }

  /** The slot gives the taker a cheaper path, and no serving moves. */
  private reroute(taker: number, slot: Slot): void {
    this.wanted[taker] = slot;
    this.tree.move(taker, slot.dish);
    this.updatePotentials(taker);
  }

  /** The slot closes a cycle of negative cost. Each dish on it takes the next one's slot, and wants its own back. */
  private rotateCycle(taker: number, slot: Slot): void {
    const { tree, wanted, nothing } = this;
    const loser = slot.dish;
    let lost = slot;
    let dish = loser;
    slot.dish = taker;
    while (dish !== taker) {
      const taken = wanted[dish];
      const giver = taken.dish;
      taken.dish = dish;
      wanted[dish] = lost;
      if (taken.place === this.slotCount[taken.chef]) this.openSlot(taken.chef, nothing);
      lost = taken;
      dish = giver;
    }
    for (dish = 0; dish < nothing; dish++)
      if (tree.parent[dish] !== wanted[dish].dish) tree.move(dish, wanted[dish].dish);
    this.updatePotentials(loser);
  }

  /** Only the first step of `top`'s path is new, so all of its subtree changes by as much as it does. */
  private updatePotentials(top: number): void {
    const { tree, potential } = this;
    const slot = this.wanted[top];
    const change =
      potential[slot.dish] + this.costOf(top, slot) - this.costOf(slot.dish, slot) - potential[top];
    for (let index = tree.listSubtree(top) - 1; index >= 0; index--) potential[tree.listed[index]] += change;
  }
}

/** The least sum of finishing times, and each chef's dishes in the order of cooking, counted from 0. */
export function schedule(input: FestivalInput): { total: number; queues: number[][] } {
  const simplex = new Simplex(input);
  simplex.optimize();
  const queues = Array.from({ length: input.chefs }, (): number[] => []);
  let total = 0;
  for (const slot of simplex.slots.toReversed()) {
    if (slot.dish !== simplex.nothing) queues[slot.chef].push(slot.dish);
    total += simplex.costOf(slot.dish, slot);
  }
  return { total, queues };
}
