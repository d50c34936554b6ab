import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { maxCutByHand } from '../../support/own-tasks.js';
import { sandbox } from '../../support/sandbox.js';

const MODULE = 'tasks/own/task.ts';
const MAX_CUT = maxCutByHand();

function edited(from, to) {
  expect(MAX_CUT[MODULE]).toContain(from);
  return { ...MAX_CUT, [MODULE]: MAX_CUT[MODULE].replace(from, to) };
}

/** Edges across a hidden split weigh more than 0 and the others less, so that no cut beats it. */
function plantedGraph(seed) {
  const random = new Random(String(seed));
  const sides = Array.from({ length: 300 }, () => random.below(2));
  const edges = Array.from({ length: 900 }, () => {
    const [from, to] = [random.below(300), random.below(300)];
    return [from + 1, to + 1, random.between(1, 9) * (sides[from] === sides[to] ? -1 : 1)];
  });
  const optimum = edges.reduce((sum, [, , weight]) => sum + Math.max(weight, 0), 0);
  return { text: `300 900\n${edges.map((edge) => edge.join(' ')).join('\n')}\n`, optimum };
}

it('max-cut by hand, in 80 lines at most, reaches planted optima and then stops', async () => {
  expect(MAX_CUT[MODULE].split('\n').length).toBeLessThanOrEqual(80);
  const graphs = [1, 2, 3, 4].map(plantedGraph);
  const box = sandbox({
    [MODULE]: MAX_CUT[MODULE],
    ...Object.fromEntries(graphs.map(({ text }, index) => [`inputs/own/${index}.in`, text])),
  });
  expect((await box.ratchet('run', '--steps', 1e9, '--seed', 1)).stdout).toContain(
    'every answer is proved optimal',
  );
  expect(await box.objectives()).toEqual(graphs.map(({ optimum }) => optimum));
});

it('init makes a task that runs, resumes, imports, packs and shows its moves', async () => {
  const box = sandbox();
  await box.ratchet('init');
  await box.ratchet('run', '--steps', 0);
  const first = box.read('outputs/mytask/sample.out');
  await box.ratchet('run', '--steps', 200_000);
  const [good] = (await box.json('report')).tests;
  expect(good).toMatchObject({
    score: 100,
    reference: { kind: 'estimated' },
    details: [{ move: 'relabel' }],
  });
  expect(good.objective).toBeGreaterThan(good.objectiveBefore);
  expect(good.details[0].tried).toBe(good.steps);

  box.write('good.out', box.read('outputs/mytask/sample.out'));
  box.write('outputs/mytask/sample.out', first);
  expect((await box.json('report')).tests[0].score).toBeCloseTo(
    (100 * good.objectiveBefore) / good.objective,
    9,
  );
  expect((await box.ratchet('import', 'mytask/sample', 'good.out')).stdout).toContain('Took 1 of 1');
  expect((await box.ratchet('pack', '--out', 'a.zip')).code).toBe(0);
  expect(await box.ratchet('init')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('is there already'),
  });
});

it.each([
  ['return gain;', 'return gain + 1;', /the move "flip" gave a delta of -?\d+, but the objective went from/],
  ['return gain;', 'sides[vertex] ^= 1; return gain;', /the move "flip" changed the answer in its delta/],
  ['return gain;', 'return gain < -25 ? -1000 : gain;', /the move "flip" gave a delta of -1000/],
])('--check-moves names the move in which `%s` became `%s`', async (from, to, message) => {
  const { code, stderr } = await sandbox(edited(from, to)).ratchet(
    'run',
    '--steps',
    5000,
    '--seed',
    1,
    '--threads',
    1,
    '--check-moves',
  );
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
});

it('notices wrong deltas without being asked, and passes right ones when it is', async () => {
  const flags = ['run', '--steps', 5000, '--threads', 1];
  expect((await sandbox(edited('return gain;', 'return gain + 1;')).ratchet(...flags)).stderr).toContain(
    'run with --check-moves',
  );
  expect((await sandbox(MAX_CUT).ratchet(...flags, '--check-moves')).code).toBe(0);
});

it.each([
  ["goal: 'maximize',", "goal: 'most',", /task\.ts, line \d+: goal must be/],
  ['export default', 'const task =', /task\.ts: it must end with `export default defineTask/],
  ['interface Graph {', 'interface Graph {{', /task\.ts, line 5: ParseError/],
  ['const size =', 'null.size; const size =', /task\.ts, line 15: Cannot read properties of null/],
])('tells in one line of a module in which `%s` became `%s`', async (from, to, message) => {
  const { code, stderr } = await sandbox(edited(from, to)).ratchet('report');
  expect([code, stderr.split('\n').length, stderr]).toEqual([2, 2, expect.stringMatching(message)]);
});

it('judges saved answers again when the module is corrected, and keeps history when only moves change', async () => {
  const box = sandbox(edited('cut + weight', 'cut + 2 * weight'));
  await box.ratchet('run', '--steps', 0);
  const [doubled] = await box.objectives();
  box.write(MODULE, MAX_CUT[MODULE]);
  expect((await box.json('report')).tests).toMatchObject([{ objective: doubled / 2, score: 100 }]);
  expect((await box.ratchet('run', '--steps', 10_000)).stderr).toContain(
    'own/sample is now judged differently',
  );
  const [{ history }] = (await box.json('report')).tests;
  box.write(MODULE, MAX_CUT[MODULE].replace('flip', 'turn'));
  expect((await box.json('report')).tests).toMatchObject([{ history, details: [] }]);
});

it('takes a task that meets the whole contract itself, as the built-in ones do', async () => {
  const box = sandbox({
    'inputs/own/a.in': '7',
    [MODULE]: `export default {
      generator: { options: { size: { describe: '', default: 1, min: 1, max: 9 } }, generate: ({ size }) => size + '\\n' },
      readInput: ({ text }) => [Number(text)],
      readAnswer: (_, { text }) => Number(text),
      writeAnswer: (_, answer) => answer + '\\n',
      judge: (goal, answer) => Math.abs(goal - answer),
      assess: (_, objective) => ({ isOptimal: objective === 0, bound: 0, score: null, maxScore: null, reference: null }),
      firstLook: () => ({ answer: 0, notes: {} }),
      search: (_, { best, offer }) => (offer(() => best + 1), { notes: {}, isRepeat: false }),
      mergeNotes: (_, known) => known,
    };`,
  });
  const elsewhere = (...args) => sandbox().ratchet('--workspace', box.root, ...args);
  expect((await elsewhere('solve', 'own', box.path('inputs/own/a.in'))).stdout).toBe('7\n');
  expect((await elsewhere('generate', 'own', '--size', 4)).stdout).toBe('4\n');
});
