import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { ROOT, sandbox } from '../support/sandbox.js';
import { readOne, source } from '../support/tasks.js';
import * as NAIVE from './naive-problems.js';

const MOST_LINES = { maxcut: 60, qap: 60, kryssring: 60, colouring: 60, setcover: 60, cvrp: 60, videos: 80 };
const ALWAYS_VALID = ['maxcut'];

const read = (name, file) => readFileSync(join(ROOT, 'examples', name, file), 'utf8');
const load = async (name) => (await import(`../../examples/${name}/task.ts`)).default;
const withCrlf = (text) => text.replaceAll('\n', '\r\n');

/** Null if the answer is refused. */
function judged(task, instance, text) {
  try {
    return task.judge(instance, task.readAnswer(instance, source(text)));
  } catch (error) {
    if (['InvalidAnswer', 'InputError'].includes(error.name)) return null;
    throw error;
  }
}

it.each(Object.entries(MOST_LINES))('%s takes at most %i lines', (name, most) => {
  expect(read(name, 'task.ts').trimEnd().split('\n').length).toBeLessThanOrEqual(most);
});

describe.each(Object.entries(NAIVE))('%s', (name, problemOf) => {
  it('judges random answers as a naive judge does, with either line end', async () => {
    const task = await load(name);
    const verdicts = new Set();
    for (const [seed, ended] of [String, withCrlf, String, withCrlf].entries()) {
      const random = new Random(`${name} ${seed}`);
      const { input, answers, spoil, write, judge } = problemOf(random);
      const instance = readOne(task, ended(input));
      const valid = answers.filter((answer) => judge(answer) !== null);
      for (let round = 0; round < 60; round++) {
        const from = round % 3 === 0 ? answers : valid;
        const drawn = from[random.below(from.length)];
        const answer = round % 3 === 1 && spoil ? spoil(structuredClone(drawn)) : drawn;
        const [expected, text] = [judge(answer), ended(write(answer))];
        expect(judged(task, instance, text), text).toEqual(expected && expect.closeTo(expected, 6));
        verdicts.add(expected !== null);
      }
    }
    expect([...verdicts].sort()).toEqual(ALWAYS_VALID.includes(name) ? [true] : [false, true]);
  });

  it('answers its sample, and finds the optimum of a tiny input', async () => {
    const { input, answers, judge } = problemOf(new Random(name));
    const box = sandbox({
      'tasks/own/task.ts': read(name, 'task.ts'),
      'inputs/own/sample.in': read(name, 'sample.in'),
      'inputs/own/tiny.in': input,
    });
    const { said, failures, tests } = await box.run({ steps: 10_000, seed: 1, checkMoves: true });
    expect([said, failures]).toEqual(['', []]);
    const objectives = answers.map(judge).filter((objective) => objective !== null);
    const [sample, tiny] = tests;
    expect(sample.after).toBeGreaterThan(0);
    expect(tiny.after).toBeCloseTo(Math[tiny.goal === 'maximize' ? 'max' : 'min'](...objectives), 6);
  });
});

it('jobshop accepts a schedule with idle time', async () => {
  const task = await load('jobshop');
  expect(judged(task, readOne(task, '2 2\n0 5 1 5\n1 1 0 1\n'), '3 20\n1 40\n')).toBe(41);
});
