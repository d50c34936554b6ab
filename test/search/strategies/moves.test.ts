import { expect, it } from 'vitest';
import { defineTask } from '../../../src/adapters/api.js';
import { Random } from '../../../src/base/random.js';
import { searchInSlices, source } from '../../support/tasks.js';

const POINTS = 60;

/** A round trip through points on a circle, in any unit: the optimum is to go round it. */
function circleTask(radius) {
  const leg = (tour, from, to) =>
    2 * radius * Math.abs(Math.sin((Math.PI * (tour[from] - tour[to % POINTS])) / POINTS));
  return defineTask({
    goal: 'minimize',
    readInput: () => null,
    readAnswer: (_, reader) => [...reader.integers(POINTS, 'a point', 0, POINTS)],
    writeAnswer: (_, tour) => tour.join(' '),
    judge: (_, tour) => tour.reduce((sum, __, place) => sum + leg(tour, place, place + 1), 0),
    firstAnswer: () => new Random('').shuffle([...Array(POINTS).keys()]),
    moves(_, tour, random) {
      let from, to;
      const reverse = {
        weight: 3,
        delta() {
          [from, to] = [random.below(POINTS), random.below(POINTS)];
          return from >= to
            ? NaN
            : leg(tour, from, to) +
                leg(tour, from + 1, to + 1) -
                leg(tour, from, from + 1) -
                leg(tour, to, to + 1);
        },
        apply: () => tour.splice(from + 1, to - from, ...tour.slice(from + 1, to + 1).reverse()),
      };
      return { reverse, impossible: { delta: () => -Infinity, apply: () => tour.pop() } };
    },
  });
}

it.each([1e-6, 1, 1e9])(
  'fits its temperatures to a problem of scale %d, and spends little on a move that earns nothing',
  async (radius) => {
    const task = circleTask(radius);
    const { objective, notes } = await searchInSlices(task, task.readInput(source(''))[0], [1e6]);
    expect(objective / radius).toBeCloseTo(2 * POINTS * Math.sin(Math.PI / POINTS), 9);
    expect(notes.moves.impossible).toMatchObject({ accepted: 0, improved: 0 });
    expect(notes.moves.impossible.tried).toBeLessThan(notes.moves.reverse.tried / 10);
    expect(notes.moves.reverse.accepted).toBeGreaterThan(notes.moves.reverse.improved);
  },
);
