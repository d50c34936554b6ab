import type { Generator } from '../../model/task.js';
import { drawMany, linesOf } from '../generating.js';
import { LIMITS } from './input.js';

export const generator: Generator<{ dishes: number; chefs: number; servings: number; longest: number }> = {
  options: {
    dishes: { describe: 'Dishes', default: 40, min: 1, max: LIMITS.dishes },
    chefs: { describe: 'Chefs', default: 100, min: 1, max: LIMITS.chefs },
    servings: { describe: 'Servings of all dishes together', default: 800, min: 0, max: LIMITS.servings },
    longest: { describe: 'The longest cooking time allowed', default: 1000, min: 0, max: LIMITS.time },
  },

  generate({ dishes, chefs, servings, longest }, random) {
    const orders = new Array<number>(dishes).fill(0);
    for (let serving = 0; serving < servings; serving++) orders[random.below(dishes)]++;
    return linesOf([[dishes, chefs], orders, ...orders.map(() => drawMany(chefs, 0, longest, random))]);
  },
};
