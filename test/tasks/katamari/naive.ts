// Katamari by the letter of its statement, sharing no code with the product.
import * as fc from 'fast-check';
import { permutations } from '../../support/tasks.js';

export function timeTaken(items, route) {
  const stops = [{ x: 0, y: 0 }, ...route.map((id) => items[id])];
  return route.reduce(
    (time, _, at) => time + 1 + Math.hypot(stops[at].x - stops[at + 1].x, stops[at].y - stops[at + 1].y),
    0,
  );
}

export function keepsWeightRule({ startWeight, items }, route) {
  let ball = startWeight;
  return route.every((id) => ball > 2 * items[id].weight && (ball += items[id].weight));
}

/** The quickest of the heaviest routes, and t_opt for its objects. */
export function bruteForce(instance) {
  const { items } = instance;
  const weightOf = (route) => route.reduce((sum, id) => sum + items[id].weight, 0);
  const extensions = (route) =>
    [...items.keys()]
      .filter((id) => !route.includes(id))
      .map((id) => [...route, id])
      .filter((longer) => keepsWeightRule(instance, longer));
  const from = (route) => [route, ...extensions(route).flatMap(from)];
  const routes = from([]);
  const heaviest = Math.max(...routes.map(weightOf));
  const full = routes.filter((route) => weightOf(route) === heaviest);
  const quickest = (candidates) => Math.min(...candidates.map((route) => timeTaken(items, route)));
  return { time: quickest(full), tOpt: quickest([...permutations(full[0])]) };
}

/** The text of a one-test input. A small reach makes objects share places and stand at the origin. */
export function inputs({ least = 0, most, heaviest = 12, start = fc.integer({ min: 1, max: 15 }) }) {
  return fc.constantFrom(1, 4, 1000).chain((reach) => {
    const coordinate = fc.integer({ min: -reach, max: reach });
    const item = fc.tuple(coordinate, coordinate, fc.integer({ min: 1, max: heaviest }));
    return fc
      .tuple(start, fc.array(item, { minLength: least, maxLength: most, size: 'max' }))
      .map(([weight, items]) => `1 ${items.length} ${weight} ${items.flat().join(' ')}`);
  });
}
