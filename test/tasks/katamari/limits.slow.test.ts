import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { katamari } from '../../../src/tasks/katamari/index.js';
import { generate, readOne, searchInSlices, source } from '../../support/tasks.js';
import { keepsWeightRule } from './naive.js';

const OBJECTS = 50_000;
const random = new Random('limits');
const anywhere = () => [random.between(-1e9, 1e9), random.between(-1e9, 1e9)];
const SHAPES = {
  'at one point': () => [5, 5, 1],
  'on a line': (id) => [7 * id, 7 * id, 1 + (id % 5)],
  'on a circle and at its centre': (id) =>
    [Math.cos(id), Math.sin(id)].map((part) => Math.round((id % 2) * 1e9 * part)).concat(1),
  'of which the last needs all the others': (id) => [...anywhere(), id === 0 ? OBJECTS / 2 : 1],
  'that grow heavier between two points': (id) => [(id % 2) * 1e9, 0, Math.ceil(1.0004 ** id)],
};

function expectWholeRoute(instance, route) {
  expect(new Set(route).size).toBe(instance.items.length);
  expect(keepsWeightRule(instance, route)).toBe(true);
}

it.each(Object.keys(SHAPES))('answers and searches 50,000 objects %s', async (shape) => {
  const lines = Array.from({ length: OBJECTS }, (_, id) => SHAPES[shape](id).join(' '));
  const instance = readOne(katamari, `1\n${OBJECTS} 5\n${lines.join('\n')}`);
  expectWholeRoute(instance, (await searchInSlices(katamari, instance, [1_000_000])).answer);
});

it.each([
  [20, OBJECTS],
  [1000, 1000],
  [1000, 16],
])('answers %i tests of %i objects', (tests, objects) => {
  for (const instance of katamari.readInput(source(generate(katamari, { tests, objects, kind: 'clusters' }))))
    expectWholeRoute(instance, katamari.firstLook(instance).answer);
});
