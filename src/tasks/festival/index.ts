import type { NumberReader } from '../../base/text/number-reader.js';
import type { Generator } from '../../model/task.js';
import { drawMany, exactTask, linesOf } from '../exact.js';
import { type FestivalInput, schedule } from './solver.js';

/** At these limits every cost stays under 2^53. */
const LIMITS = { dishes: 1000, chefs: 2000, servings: 10_000, time: 1e7 };

function readInput(reader: NumberReader): FestivalInput {
  const dishes = reader.integer('the number of dishes', 1, LIMITS.dishes);
  const chefs = reader.integer('the number of chefs', 1, LIMITS.chefs);
  const orders = reader.integers(dishes, "a dish's number of servings", 0, LIMITS.servings);
  const servings = orders.reduce((sum, count) => sum + count);
  if (servings > LIMITS.servings)
    reader.fail(`${servings} servings are more than the limit of ${LIMITS.servings}`);
  return { chefs, orders, time: reader.integers(dishes * chefs, 'a cooking time', 0, LIMITS.time) };
}

const generator: Generator<{ dishes: number; chefs: number; servings: number; longest: number }> = {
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

export const festival = exactTask({
  name: 'festival',
  generator,
  read: readInput,
  solve(input) {
    const { total, queues } = schedule(input);
    const chefs = queues.map((queue, chef) => ({ chef: chef + 1, dishes: queue.map((dish) => dish + 1) }));
    return { answer: BigInt(total), plan: () => ({ chefs }) };
  },
  describe: ({ chefs }) =>
    chefs.map(({ chef, dishes }) => `chef ${chef} cooks: ${dishes.join(' ') || 'nothing'}`),
});
