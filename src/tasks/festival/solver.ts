import type { Kitchen } from './kitchen.js';

const FREE = -1;

/**
 * Min-cost flow from dishes to slots, a serving at a time along shortest paths. A slot is a chef and a place from
 * the end of that chef's order: a serving in place k delays k servings, so it costs k times its time. A chef's next
 * slot opens only when the last is filled, since it can be no cheaper.
 *
 * A filled slot leads only to its dish, so Dijkstra's algorithm runs on the dishes alone.
 * For P servings, O(P n (P + m + n)) time and O(P + nm) memory.
 */
class Roster {
  // By slot.
  readonly chef: Int32Array;
  readonly place: Int32Array;
  readonly dish: Int32Array;
  /** What the slot's dish costs there. */
  readonly cost: Float64Array;
  slots = 0;

  // By dish. The index after the last dish stands for the sink, which every free slot leads to.
  private readonly sink: number;
  private readonly potential: Float64Array;
  private readonly distance: Float64Array;
  private readonly isSettled: Uint8Array;
  /** On the shortest path to a dish, the slot that it gives up and the dish that takes it. */
  private readonly viaSlot: Int32Array;
  private readonly viaDish: Int32Array;

  constructor(private readonly kitchen: Kitchen) {
    const { chefs, orders } = kitchen;
    const mostSlots = orders.reduce((sum, count) => sum + count, chefs);
    this.chef = new Int32Array(mostSlots);
    this.place = new Int32Array(mostSlots);
    this.dish = new Int32Array(mostSlots).fill(FREE);
    this.cost = new Float64Array(mostSlots);
    this.sink = orders.length;
    this.potential = new Float64Array(this.sink + 1);
    this.distance = new Float64Array(this.sink + 1);
    this.isSettled = new Uint8Array(this.sink + 1);
    this.viaSlot = new Int32Array(this.sink + 1);
    this.viaDish = new Int32Array(this.sink + 1);
    for (let chef = 0; chef < chefs; chef++) this.openSlot(chef, 1);
  }

  serve(dish: number): void {
    const { sink, viaSlot, viaDish, kitchen } = this;
    this.findPath(dish);
    for (let giver = sink; giver !== dish; giver = viaDish[giver]) {
      const slot = viaSlot[giver];
      this.dish[slot] = viaDish[giver];
      this.cost[slot] = this.place[slot] * kitchen.time[viaDish[giver] * kitchen.chefs + this.chef[slot]];
    }
    this.openSlot(this.chef[viaSlot[sink]], this.place[viaSlot[sink]] + 1);
  }

  private openSlot(chef: number, place: number): void {
    this.chef[this.slots] = chef;
    this.place[this.slots++] = place;
  }

  private findPath(source: number): void {
    const { sink, potential, distance, isSettled } = this;
    distance.fill(Infinity)[source] = 0;
    isSettled.fill(0);
    for (let nearest = source; nearest !== sink;) {
      isSettled[nearest] = 1;
      this.relaxFrom(nearest);
      nearest = sink;
      for (let dish = 0; dish < sink; dish++)
        if (isSettled[dish] === 0 && distance[dish] < distance[nearest]) nearest = dish;
    }
    for (let dish = 0; dish < sink; dish++)
      if (isSettled[dish] === 1) potential[dish] += distance[sink] - distance[dish];
  }

  private relaxFrom(taker: number): void {
    const { chef, place, dish, cost, sink, potential, distance, slots } = this;
    const { time, chefs } = this.kitchen;
    const base = distance[taker] - potential[taker];
    for (let slot = 0; slot < slots; slot++) {
      const giver = dish[slot] === FREE ? sink : dish[slot];
      const reach = base + place[slot] * time[taker * chefs + chef[slot]] - cost[slot] + potential[giver];
      if (reach >= distance[giver]) continue;
      distance[giver] = reach;
      this.viaSlot[giver] = slot;
      this.viaDish[giver] = taker;
    }
  }
}

/** The least sum of finishing times, and each chef's dishes in the order of cooking, counted from 0. */
export function schedule(kitchen: Kitchen): { total: number; queues: number[][] } {
  const roster = new Roster(kitchen);
  kitchen.orders.forEach((count, dish) => {
    for (let serving = 0; serving < count; serving++) roster.serve(dish);
  });
  const queues = Array.from({ length: kitchen.chefs }, (): number[] => []);
  for (let slot = roster.slots - 1; slot >= 0; slot--) {
    if (roster.dish[slot] !== FREE) queues[roster.chef[slot]].push(roster.dish[slot]);
  }
  return { total: roster.cost.reduce((sum, cost) => sum + cost), queues };
}
