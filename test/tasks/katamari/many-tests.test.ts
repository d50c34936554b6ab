import { expect, it } from 'vitest';
import { katamari } from '../../../src/tasks/katamari/index.js';
import { generate, readOne, searchInSlices, source } from '../../support/tasks.js';

const asFirstOfAThousand = (text) => readOne(katamari, `1000${text.slice(1)}${'0 1\n'.repeat(999)}`);

it('leaves to the search a small test that the first look of a crowded file has no time to solve', async () => {
  const text = generate(katamari, { tests: 1, objects: 14 });
  const alone = await searchInSlices(katamari, readOne(katamari, text), []);
  expect(await searchInSlices(katamari, asFirstOfAThousand(text), [])).toMatchObject({ isOptimal: false });
  expect(await searchInSlices(katamari, asFirstOfAThousand(text), [1])).toMatchObject({
    objective: alone.objective,
    isOptimal: true,
    reference: { kind: 'proved', tOpt: expect.closeTo(alone.reference.tOpt, 3) },
  });
});

it('encloses t_opt even where the first look has no time to search for it', async () => {
  const text = generate(katamari, { tests: 1, objects: 250 });
  const searched = (await searchInSlices(katamari, readOne(katamari, text), [])).reference;
  const { tOptAtLeast, tOpt } = (await searchInSlices(katamari, asFirstOfAThousand(text), [])).reference;
  expect(tOptAtLeast).toBeLessThan(searched.tOptAtLeast);
  expect(tOpt).toBeGreaterThan(searched.tOpt);
});

it('draws a sample of the stops of a crowded file, under their true numbers', () => {
  const instance = asFirstOfAThousand(generate(katamari, { tests: 1, objects: 300 }));
  const { answer } = katamari.firstLook(instance);
  const [map, weights] = katamari.draw(instance, answer);
  const stops = map.layers.find(({ mark }) => mark === 'dots').points;
  expect([map.title, stops.length]).toEqual(['The route, by one object in 3', 100]);
  expect(stops[2].tip).toMatch(new RegExp(`^object ${answer[6]}, .*stop 7$`));
  const ball = answer.slice(0, 6).reduce((sum, id) => sum + instance.items[id].weight, instance.startWeight);
  expect(weights.layers[0].points[2]).toEqual({ x: 7, y: ball });
});

it('refuses a file at the count that takes it over the total of objects, and generates no such file', () => {
  const text = `21\n${`50000 1\n${'0 0 1 '.repeat(50_000)}\n`.repeat(20)}1 1\n`;
  expect(() => katamari.readInput(source(text))).toThrow(
    'test.in, line 42: test 21 brings the file to 1000001 objects, more than the limit of 1000000',
  );
  expect(() => generate(katamari, { tests: 21, objects: 50_000 })).toThrow('at most 1000000 objects');
});
