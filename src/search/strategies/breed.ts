import { isTour, type TourShape } from '../shapes/known.js';
import { NONE, type TourProblem } from '../tour/problem.js';
import { TourSearch } from '../tour/search.js';
import type { Search, Strategy } from './strategy.js';

/** Annealing finds the best of so few items at once. */
const FEWEST_ITEMS = 12;
/** A short tour is bred hundreds of times a second. More results than this would tell the scheduler nothing new. */
const MOST_RESULTS = 100;

function problemOf({ size, distance, neighbours }: TourShape): TourProblem {
  const { items, partners, starts } = neighbours();
  // The tour search needs distances of 0 or more. Adding to all of them changes no tour's rank.
  const least = items.reduce((sum, item, pair) => Math.min(sum, distance(item, partners[pair])), 0);
  return {
    count: size,
    distance: least < 0 ? (from, to) => distance(from, to) - least : distance,
    neighboursOf: (item) => partners.subarray(starts[item], starts[item + 1]),
    partner: new Int32Array(size).fill(NONE),
  };
}

function run({ landscape, budget, best, random }: Search<Int32Array>, shape: TourShape): number[] {
  const search = new TourSearch(problemOf(shape), random, budget);
  const results: number[] = [];
  budget.endSetUp();
  while (!budget.isSpent && !best.isOptimal) {
    const { winner, merged } = search.breed(Int32Array.from(best.state));
    best.consider(merged, -Infinity);
    if (!budget.isStopped && results.length < MOST_RESULTS) results.push(landscape.objectiveOrNaN(winner));
  }
  return results.filter(Number.isFinite);
}

/** Breeds a population of tours by edge assembly, and crosses its winner with the best tour. */
export const breed: Strategy = {
  name: 'breed',
  suits: ({ shape, sign }) => isTour(shape) && sign > 0 && shape.size >= FEWEST_ITEMS,
  run(search) {
    const { shape } = search.landscape;
    return isTour(shape)
      ? { restartCosts: run(search as unknown as Search<Int32Array>, shape) }
      : { isUnsuited: true };
  },
};
