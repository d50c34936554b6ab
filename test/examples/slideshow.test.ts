import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { greedy } from '../../examples/slideshow/greedy.js';
import task from '../../examples/slideshow/task.js';
import { Random } from '../../src/base/random.js';
import { example } from '../support/own-tasks.js';
import { ROOT, sandbox } from '../support/sandbox.js';
import { readOne, source } from '../support/tasks.js';

const files = example('slideshow');
const sample = files['inputs/own/sample.in'];
const album = readOne(task, sample);
const tiny = readOne(task, '4\nH 3 a b c\nV 2 a d\nV 2 d e\nH 2 e f\n');
const judge = (instance, text) => task.judge(instance, task.readAnswer(instance, source(text)));
const textOf = (slides) => `${slides.length}\n${slides.map((slide) => `${slide.join(' ')}\n`).join('')}`;
const slidesIn = (text) =>
  text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(' ').map(Number));

/** The objective as the statement defines it, from the input's own words. */
function bySets(slides) {
  const photos = sample.split('\n').slice(1);
  const sets = slides.map((slide) => new Set(slide.flatMap((photo) => photos[photo].split(' ').slice(2))));
  return sets.slice(1).reduce((sum, right, at) => {
    const common = [...sets[at]].filter((tag) => right.has(tag)).length;
    return sum + Math.min(common, sets[at].size - common, right.size - common);
  }, 0);
}

it("the tutorial's TypeScript is that of the example", () => {
  // Portable: no block is run.
  const tutorial = readFileSync(join(ROOT, 'docs/own-tasks.md'), 'utf8');
  const blocks = [...tutorial.matchAll(/^```(\w*)\n(.*?)^```$/gms)];
  expect(new Set(blocks.map(([, language]) => language))).toEqual(new Set(['sh', 'ts']));
  const [first, imported, solvers, ...more] = blocks.flatMap(([, kind, block]) =>
    kind === 'ts' ? block : [],
  );
  expect(more).toEqual([]);
  const whole = first.replace(/(?<=album.js';\n)/, imported).replace(/(?=}\);\n$)/, `\n${solvers}`);
  expect(whole).toBe(files['tasks/own/task.ts']);
});

it('judges any show as the statement does, and writes it back as it was', () => {
  const random = new Random('shows');
  const { horizontals, verticals } = album.input;
  for (let round = 0; round < 50; round++) {
    const unpaired = random.shuffle([...verticals]);
    const all = horizontals.map((photo) => [photo]);
    while (unpaired.length > 1) all.push(unpaired.splice(0, 2));
    const slides = random.shuffle(all).slice(random.below(all.length));
    const text = textOf(slides);
    expect(judge(album, text)).toBe(bySets(slides));
    expect(task.writeAnswer(album, task.readAnswer(album, source(text)))).toBe(text);
  }
});

it('searches inputs with one kind of photo, or with an odd vertical one', async () => {
  const box = sandbox({
    ...files,
    'inputs/own/horizontal.in': '3\nH 2 a b\nH 2 c d\nH 2 b c\n',
    'inputs/own/vertical.in': '5\nV 1 a\nV 1 b\nV 1 b\nV 1 c\nV 1 d\n',
    'inputs/own/single.in': '2\nH 1 a\nV 1 a\n',
  });
  const { said, tests } = await box.run({ steps: 2000, seed: 1, solver: 'moves' });
  expect(said).toBe('');
  expect(Object.fromEntries(tests.map(({ label, after }) => [label, after]))).toEqual({
    'own/horizontal': 2,
    'own/vertical': 1,
    'own/single': 0,
    'own/sample': bySets(slidesIn(box.read('outputs/own/sample.out'))),
  });
});

it.each([
  ['3\n0\n1 2\n3\n', 2],
  ['2\n2 1\n3\n', 1],
])('accepts %j', (answer, objective) => {
  expect(judge(tiny, answer)).toBe(objective);
});

it.each([
  ['0\n', /"there is a slide" is broken/],
  ['1\n4\n', /a photo/],
  ['1\n1\n', /no slide/],
  ['1\n0 3\n', /no slide/],
  ['1\n1 0\n', /no slide/],
  ['2\n\n0\n', /no slide/],
  ['1\n1 1\n', /photo 1 comes twice/],
  ['2\n0\n0\n', /photo 0 comes twice/],
])('refuses %j', (answer, reason) => {
  expect(() => judge(tiny, answer)).toThrow(reason);
});

it('the greedy solver shows every photo, gains by width, and gives nothing once its time is up', () => {
  const [narrow, wide] = [2, 40].map((width) =>
    slidesIn(task.writeAnswer(album, greedy(width)(album.input, { hasTime: () => true }))),
  );
  expect(wide.flat().sort((one, other) => one - other)).toEqual([...album.input.tags.keys()]);
  expect(bySets(wide)).toBeGreaterThan(1.3 * bySets(narrow));
  expect(greedy(40)(album.input, { hasTime: () => false })).toBeUndefined();
});
