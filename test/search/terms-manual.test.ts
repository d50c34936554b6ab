import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, sandbox } from '../support/sandbox.js';
import { permutations } from '../support/tasks.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const blocksOf = (page) => Array.from(read(page).matchAll(/```ts\n(.*?)```/gs), ([, code]) => code);
const [
  knapsack,
  terms,
  rules,
  cover,
  least,
  count,
  order,
  links,
  pairs,
  queues,
  parts,
  decoded,
  moves,
  ...more
] = blocksOf('docs/terms.md');

const range = (size) => Array.from({ length: size }, (_, index) => index);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const labellings = (size, base) =>
  range(base ** size).map((code) => range(size).map((item) => Math.floor(code / base ** item) % base));

const INPUT = {
  jobs: 5,
  machines: 2,
  speeds: 2,
  costs: [
    [1, 7],
    [2, 5],
    [3, 9],
    [6, 4],
    [1, 8],
  ],
  hours: [4, 2, 5, 1, 3],
  limits: [6, 10],
  due: [4, 3, 6, 2, 4],
  partners: [
    [0, 3],
    [2, 4],
  ],
  rivals: [
    [0, 2],
    [1, 4],
  ],
  stops: 5,
  buses: 2,
  depot: 5,
  distance: range(6).map((from) => range(6).map((to) => Math.abs(from - to))),
  seenFrom: [[0, 1], [0, 1, 2], [3], [2, 4]],
  worths: [5, 6, 4, 3],
};
const { costs, hours, limits, due, partners, rivals, seenFrom, worths } = INPUT;

const taskOf = (members, goal = 'minimize') => `
import { defineModel, InvalidAnswer, labels, lists, permutation } from 'ratchet-opt';
export default defineModel({
  goal: '${goal}',
  readInput: () => (${JSON.stringify(INPUT)}),
  readAnswer: (_, __, text) => JSON.parse(text),
  writeAnswer: (_, answer) => JSON.stringify(answer, (_, part) => (ArrayBuffer.isView(part) ? [...part] : part)),
  ${members}
});`;
/** The page's jobs and machines, with more lines in their model. */
const withLines = (lines, model = terms) => model.replace(/},\n$/, `${lines}},\n`);
const withoutTerms = terms.replace(/ *model\.add.*\n/g, '');

// The optima, by brute force.
const plans = labellings(5, 2);
const orders = [...permutations(range(5))];
const hoursOn = (plan, machine) => hours.filter((_, job) => plan[job] === machine);
const apart = (plan, couples) => couples.filter(([one, other]) => plan[one] !== plan[other]).length;
const costOf = (plan) => sum(plan.map((machine, job) => costs[job][machine])) + apart(plan, partners);
const isValid = (plan) =>
  apart(plan, rivals) === 2 && limits.every((most, at) => sum(hoursOn(plan, at)) <= most);
const hoursLeft = (own) => sum(own) - Math.max(0, ...own);
const endsOf = (queue, lengths = hours) =>
  queue.map((_, place) => sum(queue.slice(0, place + 1).map((job) => lengths[job])));
const latenessOf = (queue) => sum(endsOf(queue).map((end, place) => Math.max(end - due[queue[place]], 0)));
const isInTurn = (queue) => partners.every(([one, other]) => queue.indexOf(one) < queue.indexOf(other));
const worthOf = (stops) =>
  sum(worths.filter((_, sight) => stops.some((stop) => seenFrom[sight].includes(stop))));
const leastOf = (cases, valueOf) => Math.min(...cases.map(valueOf));
const greatestOf = (cases, valueOf) => Math.max(...cases.map(valueOf));
const leastOfCuts = (valueOf) =>
  leastOf(orders, (all) => leastOf(range(6), (cut) => valueOf(all.slice(0, cut), all.slice(cut))));

function costAtSpeeds(queue, speeds) {
  const ends = endsOf(
    queue,
    hours.map((length, job) => length / (1 + speeds[job])),
  );
  if (ends.some((end, place) => end > due[queue[place]])) return Infinity;
  return 20 * (5 - queue.length) + sum(queue.map((job) => costs[job][speeds[job]]));
}

/** Runs each task on one input, which only the knapsacks read. */
async function search(tasks) {
  const box = sandbox();
  for (const [name, code] of Object.entries(tasks))
    box.writeAll({ [`tasks/${name}/task.ts`]: code, [`inputs/${name}/tiny.in`]: '4 10  6 5 5 1  9 7 6 1' });
  const { said, tests } = await box.run({ steps: 75_000, seed: 1 });
  const objectives = Object.fromEntries(tests.map(({ label, after }) => [label.split('/')[0], after]));
  return { box, said, objectives };
}

it("the manual's code finds the optima of tiny inputs", async () => {
  expect(more).toEqual([]);
  const judge = blocksOf('docs/typescript.md').find((code) => code.startsWith('judge'));
  const deltas = blocksOf('docs/shapes.md').find((code) => code.includes('deltas'));
  const judged = knapsack
    .replace('defineModel,', 'defineTask, InvalidAnswer,')
    .replace('defineModel', 'defineTask')
    .replace(/model\(.*(?=}\);)/s, () => judge);
  const cases = {
    knapsack: [knapsack, 7 + 6],
    judged: [judged, 7 + 6],
    deltas: [judged.replace(/shape: .*/, deltas), 7 + 6],
    terms: [taskOf(terms), leastOf(plans, costOf)],
    rules: [taskOf(withLines(rules)), leastOf(plans.filter(isValid), costOf)],
    moves: [taskOf(withLines(rules) + moves), leastOf(plans.filter(isValid), costOf)],
    cover: [taskOf(cover, 'maximize'), greatestOf(labellings(2, 5), worthOf)],
    least: [
      taskOf(withLines(least, withoutTerms), 'maximize'),
      greatestOf(plans, (plan) => leastOf([0, 1], (machine) => hoursLeft(hoursOn(plan, machine)))),
    ],
    count: [taskOf(withLines(count)), leastOf(plans, (plan) => costOf(plan) + new Set(plan).size)],
    pairs: [
      taskOf(withLines(pairs)),
      leastOf(plans, (plan) => costOf(plan) + 10 * (2 - apart(plan, rivals))),
    ],
    order: [taskOf(order), leastOf(orders.filter(isInTurn), (queue) => sum(endsOf(queue)))],
    // The stops lie on a line, so the far three go together.
    links: [taskOf(links), 10 + 4],
    queues: [taskOf(queues), leastOfCuts((one, other) => latenessOf(one) + latenessOf(other))],
    parts: [taskOf(parts), leastOfCuts((queue) => leastOf(plans, (speeds) => costAtSpeeds(queue, speeds)))],
    decoded: [taskOf(decoded), leastOf(orders, (queue) => sum(endsOf(queue)))],
  };
  const column = (at) => Object.fromEntries(Object.entries(cases).map(([name, row]) => [name, row[at]]));
  const { said, objectives } = await search(column(0));
  expect(said).toBe('');
  expect(objectives).toEqual(column(1));
});

it('names the rule that stays broken, and refuses a file in the words of the manual', async () => {
  const tight = withLines(rules.replace(/model.require.*/, '')).replace('limits[machine]', '6');
  const { box, said } = await search({ tight: taskOf(tight) });
  expect(said).toContain('the rule "hours" stays broken');
  box.write('outputs/tight/tiny.out', '[0, 0, 0, 0, 0]');
  const { stdout, stderr } = await box.ratchet(
    'check',
    'tight',
    'inputs/tight/tiny.in',
    'outputs/tight/tiny.out',
  );
  expect(stdout + stderr).toContain(/`(the rule .*?)`/.exec(read('docs/terms.md'))[1]);
});

it("the README's model is that of its example", () => {
  const example = read('examples/setcover/task.ts').replace(/\s+/g, ' ');
  expect(example).toContain(blocksOf('README.md')[0].replace(/\s+/g, ' '));
});
