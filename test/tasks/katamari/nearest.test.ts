import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { katamari } from '../../../src/tasks/katamari/index.js';
import { nearestEdibleOrder } from '../../../src/tasks/katamari/search/greedy.js';
import { KdTree } from '../../../src/search/kd-tree.js';
import { Nodes } from '../../../src/tasks/katamari/search/nodes.js';
import { readOne } from '../../support/tasks.js';
import { inputs } from './naive.js';

const square = (from, to) => (from.x - to.x) ** 2 + (from.y - to.y) ** 2;

it('finds the nearest points in a range of numbers as a full scan does, with some removed', async () => {
  const place = fc.nat(150);
  const queries = fc.array(fc.tuple(place, fc.integer({ min: 1, max: 10 }), place, place), { minLength: 20 });
  await fc.assert(
    fc.property(inputs({ least: 1, most: 150 }), queries, (text, list) => {
      const { items } = readOne(katamari, text);
      const [x, y] = ['x', 'y'].map((axis) => Float64Array.from(items, (item) => item[axis]));
      const tree = new KdTree(x, y, items.length);
      const left = new Set(items.keys());
      for (const [anyCentre, wanted, from, span] of list) {
        const centre = anyCentre % items.length;
        const squareTo = (point) => square(items[centre], items[point]);
        const allowed = [...left].filter(
          (point) => point !== centre && point >= from && point <= from + span,
        );
        const found = [...tree.found.subarray(0, tree.findNearest(centre, wanted, from, from + span))];
        expect(new Set(found.filter((point) => allowed.includes(point))).size).toBe(found.length);
        expect(found.map(squareTo)).toEqual(
          allowed
            .map(squareTo)
            .sort((a, b) => a - b)
            .slice(0, wanted),
        );
        tree.remove(centre);
        left.delete(centre);
      }
    }),
    { numRuns: 60 },
  );
});

it('finds the nearest point in each quadrant as a full scan does', () =>
  fc.assert(
    fc.property(inputs({ least: 1, most: 100 }), (text) => {
      const { items } = readOne(katamari, text);
      const [x, y] = ['x', 'y'].map((axis) => Float64Array.from(items, (item) => item[axis]));
      const tree = new KdTree(x, y, items.length);
      const [centre] = items;
      const quadrantOf = (item) =>
        Math.floor((Math.atan2(item.y - centre.y, item.x - centre.x) / Math.PI) * 2 + 4) % 4;
      for (let quadrant = 0; quadrant < 4; quadrant++) {
        const inside = items.filter((item) => square(centre, item) > 0 && quadrantOf(item) === quadrant);
        const found =
          tree.findInQuadrant(0, 1, quadrant) === 1 ? square(centre, items[tree.found[0]]) : Infinity;
        expect(found).toBe(Math.min(...inside.map((item) => square(centre, item))));
      }
    }),
    { numRuns: 40, seed: 1 },
  ));

it('always rolls to a nearest object that the ball can absorb, however often it is asked', () =>
  fc.assert(
    fc.property(inputs({ most: 80, heaviest: 60, start: fc.integer({ min: 9, max: 40 }) }), (text) => {
      const instance = readOne(katamari, text);
      const nodes = new Nodes(instance, true);
      nearestEdibleOrder(nodes);
      const left = new Set(instance.items);
      const inReach = (ball) => [...left].filter(({ weight }) => ball > 2 * weight);
      let ball = instance.startWeight;
      let at = { x: 0, y: 0 };
      for (const next of nodes.routeOf(nearestEdibleOrder(nodes)).map((id) => instance.items[id])) {
        expect(inReach(ball).includes(next)).toBe(true);
        expect(square(at, next)).toBe(Math.min(...inReach(ball).map((item) => square(at, item))));
        left.delete((at = next));
        ball += next.weight;
      }
      expect(inReach(ball)).toEqual([]);
    }),
    { numRuns: 60 },
  ));
