import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { minimumCut, suitsCut } from '../../examples/placement/cut.js';
import { eliminate, suitsElimination } from '../../examples/placement/elimination.js';
import { knapsack, suitsKnapsack } from '../../examples/placement/knapsack.js';
import { matchLayers, suitsMatching } from '../../examples/placement/matching.js';
import { judge, range } from '../../examples/placement/rules.js';
import task from '../../examples/placement/task.js';
import { Random } from '../../src/base/random.js';
import { itWithSharedData, shared } from '../support/shared.js';
import { generate, readOne, source } from '../support/tasks.js';

const TOTAL_TIME = { objective: 1 };
const INDEPENDENT = { objective: 2, span: 0 };

/** A generated input with its jobs renumbered, so that a job may need a higher-numbered one. */
function shuffled(sizes, seed) {
  const lines = generate(task, sizes, seed).split('\n');
  const [jobs, pairs] = lines[0].split(' ').map(Number);
  const numbers = new Random(`numbers ${seed}`).shuffle(range(jobs));
  const renumber = (line) => line.replace(/\d+/g, (job) => numbers[job - 1] + 1);
  return lines.map((line, index) => (index >= 1 && index <= pairs ? renumber(line) : line)).join('\n');
}

const inputOf = (sizes, seed = 1) => readOne(task, shuffled(sizes, seed)).input;

/** Follows the contest's statement word for word, one unit of time after another. */
function simulate(text, machineOf) {
  const [[jobs, count, machines, objective], ...rows] = text
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  const pairs = rows.slice(0, count).map(([need, job]) => [need - 1, job - 1]);
  const running = (job) => rows[count + job][machineOf[job]];
  const transfer = ([need, job]) => rows[count + jobs + machineOf[need]][machineOf[job]];
  if (objective === 1)
    return [...range(jobs).map(running), ...pairs.map(transfer)].reduce((sum, time) => sum + time);

  const finish = Array(jobs).fill(Infinity);
  for (let now = 0; finish.includes(Infinity); now++) {
    const isReady = (job) =>
      pairs.every((pair) => pair[1] !== job || finish[pair[0]] + transfer(pair) <= now);
    for (const machine of range(machines)) {
      const own = range(jobs).filter((job) => machineOf[job] === machine);
      if (own.some((job) => now < finish[job] && finish[job] < Infinity)) continue;
      const next = own.find((job) => finish[job] === Infinity && isReady(job));
      if (next !== undefined) finish[next] = now + running(next);
    }
  }
  return Math.max(...finish);
}

function bruteForce(input) {
  const { jobs, machines } = input;
  const placement = (index) => range(jobs).map((job) => Math.floor(index / machines ** job) % machines);
  return Math.min(...range(machines ** jobs).map((index) => judge(input, placement(index))));
}

it.each([1, 2])('judges objective %i as a simulation of the statement does', (objective) => {
  for (const seed of range(150)) {
    // Short times make many ties.
    const text = shuffled({ objective, jobs: 12, machines: 3, running: 3, transfer: 2 }, seed);
    const instance = readOne(task, text);
    const random = new Random(`answer ${seed}`);
    const machineOf = range(12).map(() => random.below(3));
    const answer = task.readAnswer(instance, source(task.writeAnswer(instance, machineOf)));
    expect(task.judge(instance, answer), `seed ${seed}`).toBe(simulate(text, machineOf));
  }
});

itWithSharedData("finds that the setters' answers meet the last threshold exactly", () => {
  const file = (name) => source(readFileSync(shared('contests/placement', name), 'utf8'), name);
  for (let test = 1; test <= 10; test++) {
    const [instance] = task.readInput(file(`${test}.in`), file(`${test}.ans`));
    const objective = task.judge(instance, task.readAnswer(instance, file(`answers/${test}.out`)));
    expect(objective, `test ${test}`).toBe(instance.input.thresholds[9]);
  }
});

it.each([
  [
    'elimination',
    'chains',
    eliminate,
    { ...TOTAL_TIME, jobs: 6, machines: 3, span: 1, density: 80, running: 30 },
  ],
  ['elimination', 'dense graphs', eliminate, { ...TOTAL_TIME, jobs: 6, machines: 3, density: 60 }],
  ['cut', 'two machines', minimumCut, { ...TOTAL_TIME, jobs: 9, machines: 2, density: 40 }],
  ['knapsack', 'one machine', knapsack, { ...INDEPENDENT, jobs: 4, machines: 1 }],
  ['knapsack', 'three machines', knapsack, { ...INDEPENDENT, jobs: 6, machines: 3, running: 12 }],
  ['knapsack', 'four machines', knapsack, { ...INDEPENDENT, jobs: 5, machines: 4, running: 6 }],
])('%s matches brute force on %s', (_solver, _inputs, solve, sizes) => {
  for (const seed of range(25)) {
    const input = inputOf(sizes, seed);
    expect(judge(input, solve(input)), `seed ${seed}`).toBe(bruteForce(input));
  }
});

it('matching matches brute force where no two jobs should share a machine', () => {
  for (const seed of range(25)) {
    const input = inputOf({ ...INDEPENDENT, jobs: 4, machines: 4 + (seed % 2), running: 20 }, seed);
    input.runTime = input.runTime.map((times) => times.map((time) => time + 20));
    expect(judge(input, matchLayers(input)), `seed ${seed}`).toBe(bruteForce(input));
  }
});

it('matching lets each layer use all the machines', () => {
  const { input } = readOne(task, '4 4 2 2  1 3 1 4 2 3 2 4  1 2  1 9  9 3  4 3  0 0  0 0');
  expect(matchLayers(input)).toEqual([1, 0, 1, 0]);
});

it.each([
  [['elimination'], { ...TOTAL_TIME, jobs: 6 }],
  [['cut'], { ...TOTAL_TIME, jobs: 80, machines: 2, span: 80 }],
  [[], { ...TOTAL_TIME, jobs: 80, machines: 3, span: 80 }],
  [['knapsack'], { ...INDEPENDENT, machines: 3, running: 20 }],
  [[], { ...INDEPENDENT, machines: 3, running: 1e6 }],
  [['matching'], { ...INDEPENDENT, machines: 30 }],
  [[], { objective: 2, machines: 2, running: 20 }],
])('chooses %j for the sizes %j', (names, sizes) => {
  const suits = {
    elimination: suitsElimination,
    cut: suitsCut,
    knapsack: suitsKnapsack,
    matching: suitsMatching,
  };
  expect(Object.keys(suits).filter((name) => suits[name](inputOf(sizes)))).toEqual(names);
});

it('gives a point for each threshold that is met, and no points without thresholds', () => {
  const assess = (objective, reference) => {
    const [instance] = task.readInput(source('1 0 1 1  5  0'), reference && source(reference));
    return task.assess(instance, objective, undefined, objective);
  };
  expect(assess(6, '9 6 5\n')).toMatchObject({ score: 2, maxScore: 3, hasFullMarks: false });
  expect(assess(5, '9 6 5\n')).toMatchObject({ score: 3, hasFullMarks: true });
  expect(assess(5)).toMatchObject({ score: null, maxScore: null, reference: null });
});

it('refuses jobs that need each other', () => {
  expect(() => readOne(task, '2 2 1 2  1 2  2 1  5 5  0')).toThrow('in a cycle');
});
