import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { greedy } from '../../examples/slideshow/greedy.js';
import { moves } from '../../examples/slideshow/moves.js';
import { judge, readAnswer, readInput, toSlides } from '../../examples/slideshow/rules.js';
import { Random } from '../../src/base/random.js';
import { NumberReader } from '../../src/base/text/number-reader.js';
import { example } from '../support/own-tasks.js';
import { ROOT } from '../support/sandbox.js';
import { source } from '../support/tasks.js';

const files = example('slideshow');
const sample = files['inputs/own/sample.in'];
const reader = (text) => new NumberReader(source(text));
const album = readInput(reader(sample));
const tiny = readInput(reader('4\nH 3 a b c\nV 2 a d\nV 2 d e\nH 2 e f\n'));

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
  const tutorial = readFileSync(join(ROOT, 'docs/own-tasks.md'), 'utf8');
  const blocks = [...tutorial.matchAll(/^```(\w*)\n(.*?)^```$/gms)];
  expect(new Set(blocks.map(([, language]) => language))).toEqual(new Set(['sh', 'ts']));
  const code = Object.entries(files).flatMap(([path, text]) => (path.endsWith('.ts') ? [text] : []));
  const strays = blocks.filter(
    ([, kind, block]) => kind === 'ts' && !code.some((text) => text.includes(block)),
  );
  expect(strays.map(([block]) => block)).toEqual([]);
});

it('judges a show as the statement does, and prices each move exactly', () => {
  const random = new Random('moves');
  const slides = toSlides(album, random.shuffle([...album.photos]));
  const { reverse, swap } = moves(album, slides, random);
  for (let round = 0; round < 200; round++) {
    const before = bySets(slides);
    const delta = round % 2 === 0 ? swap.make() : reverse.delta();
    if (round % 2 === 1 && !Number.isNaN(delta)) reverse.apply();
    expect([bySets(slides), judge(album, slides)]).toEqual(Array(2).fill(before + (delta || 0)));
  }
});

it.each([
  ['3\n0\n1 2\n3\n', 2],
  ['2\n2 1\n3\n', 1],
])('accepts %j', (answer, objective) => {
  expect(judge(tiny, readAnswer(tiny, reader(answer)))).toBe(objective);
});

it.each([
  ['0\n', /the number of slides/],
  ['1\n4\n', /a photo/],
  ['1\n1\n', /no slide/],
  ['1\n0 3\n', /no slide/],
  ['1\n1 0\n', /no slide/],
  ['2\n\n0\n', /no slide/],
  ['1\n1 1\n', /photo 1 comes twice/],
  ['2\n0\n0\n', /photo 0 comes twice/],
])('refuses %j', (answer, reason) => {
  expect(() => readAnswer(tiny, reader(answer))).toThrow(reason);
});

it('the greedy solver shows every photo, gains by width, and gives nothing once its time is up', () => {
  const [narrow, wide] = [1, 40].map((width) => greedy(width)(album, { hasTime: () => true }));
  expect(wide.flat().sort((one, other) => one - other)).toEqual(album.photos);
  expect(bySets(wide)).toBeGreaterThan(1.3 * bySets(narrow));
  expect(greedy(40)(album, { hasTime: () => false })).toBeUndefined();
});
