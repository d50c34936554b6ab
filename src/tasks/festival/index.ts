import { exactTask } from '../exact.js';
import { generator } from './generate.js';
import { readInput } from './input.js';
import { schedule } from './solver.js';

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
