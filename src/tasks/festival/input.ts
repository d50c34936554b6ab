import type { NumberReader } from '../../base/text/number-reader.js';

/** At these limits every cost stays under 2^53. */
export const LIMITS = { dishes: 1000, chefs: 2000, servings: 10_000, time: 1e7 };

export interface FestivalInput {
  chefs: number;
  /** The servings ordered of each dish. */
  orders: Float64Array;
  /** By `dish * chefs + chef`. */
  time: Float64Array;
}

export function readInput(reader: NumberReader): FestivalInput {
  const dishes = reader.integer('the number of dishes', 1, LIMITS.dishes);
  const chefs = reader.integer('the number of chefs', 1, LIMITS.chefs);
  const orders = reader.integers(dishes, "a dish's number of servings", 0, LIMITS.servings);
  const servings = orders.reduce((sum, count) => sum + count);
  if (servings > LIMITS.servings)
    reader.fail(`${servings} servings are more than the limit of ${LIMITS.servings}`);
  return { chefs, orders, time: reader.integers(dishes * chefs, 'a cooking time', 0, LIMITS.time) };
}
