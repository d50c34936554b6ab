import { expect, it } from 'vitest';
import { compare, report } from '../../dist/index.js';
import { numberModule, takeLog, withScripts } from '../support/own-tasks.js';
import { sandbox } from '../support/sandbox.js';

const rowsOf = async (box) => (await report({ workspace: box.root })).tests;
const SHELL_WORDS = '$(touch hacked); a b';

/** Best at a heat of 100 and the order "far", with noise. */
const BOWL = numberModule(`firstAnswer: undefined, moves: undefined, solvers: { bowl: {
  parameters: { heat: { from: 0.001, to: 1000, log: true }, order: ['near', 'far'] },
  solve: (_, { parameters: { heat, order }, random }) =>
    ({ value: Math.round(100 * Math.abs(Math.log10(heat) - 2)) + (order === 'far' ? 0 : 100) + random.below(20) }),
} }`);
const isNearBest = ({ heat, order }) => heat > 30 && heat < 300 && order === 'far';

it('tunes, remembers, and guides a test that has had no trial', async () => {
  const box = sandbox({ ...BOWL, 'inputs/own/b.in': 'another\n' });
  await box.run({ selectors: ['own/a'], steps: 2e7, seed: 1 });
  const [{ trials, tuned }] = (await rowsOf(box))[0].solvers;
  expect(trials).toBeGreaterThan(50);
  expect(tuned).toSatisfy(isNearBest);

  await box.run({ selectors: ['own/b'], steps: 3e6, seed: 1 });
  const tried = JSON.parse(box.read('scores/own/b.json')).tests[0].record.solvers[0].state.trials;
  // By chance, one in twelve would be.
  expect(tried.filter(({ parameters }) => isNearBest(parameters)).length).toBeGreaterThan(tried.length / 3);

  await box.ratchet('report', '--html', 'page.html');
  expect(box.read('page.html')).toMatch(/bowl: result against heat[^]*"names":\["near","far"\]/);
});

it('tunes alike on one thread and on two, under a limit in steps', async () => {
  const trialsOn = async (threads) => {
    const box = sandbox({ ...BOWL, 'inputs/own/b.in': 'another\n' });
    await box.run({ steps: 5e6, seed: 1, threads });
    return ['a', 'b'].map(
      (name) => JSON.parse(box.read(`scores/own/${name}.json`)).tests[0].record.solvers[0].state,
    );
  };
  expect(await trialsOn(2)).toEqual(await trialsOn(1));
});

it('tunes the parameters of moves', async () => {
  const box = sandbox(
    numberModule(`parameters: { floor: { from: 0, to: 99, integer: true } }, firstAnswer: () => ({ value: 200 }),
      moves: (_, answer, random, tables, { floor }) => ({
        down: { delta: () => (answer.value > Math.abs(floor - 70) ? -1 : NaN), apply() { answer.value--; } } })`),
  );
  await box.run({ steps: 1.2e7, seed: 1 });
  const [{ objective, foundBy, solvers }] = await rowsOf(box);
  expect(Math.abs(foundBy.parameters.floor - 70)).toBe(objective);
  expect(Math.abs(solvers[0].tuned.floor - 70)).toBeLessThan(6);
});

const PINNED = withScripts({
  anneal: {
    script: 'echo $#',
    arguments: ['{heat}', '--order={order}'],
    parameters: { heat: { from: 1, to: 9, integer: true }, order: ['near', SHELL_WORDS] },
  },
  other: { script: 'echo 1' },
});

it('pins a solver and its values, each of which stays one argument', async () => {
  const box = sandbox(PINNED);
  const pins = ['--solver', 'anneal', '--set', 'heat=3', '--set', `anneal.order=${SHELL_WORDS}`];
  expect((await box.ratchet('run', ...pins, 'own', '--steps', '4e5')).code).toBe(0);
  expect(new Set(takeLog(box))).toEqual(new Set([`anneal 3 --order=${SHELL_WORDS}`]));
  expect(await rowsOf(box)).toMatchObject([
    { objective: 2, foundBy: { parameters: { heat: 3, order: SHELL_WORDS } } },
  ]);
});

it.each([
  [{ solvers: ['aneal'] }, 'there is no solver "aneal" here; there are anneal, other'],
  [{ solvers: ['other'], set: { heat: 3 } }, 'there is no parameter "heat" here; there are none'],
  [{ set: { heat: '2.5' } }, `anneal's heat takes a whole number from 1 to 9, not "2.5"`],
  [{ set: { order: 'far' } }, "anneal's order takes one of near, "],
])('refuses the pins %j', async (pins, message) => {
  await expect(sandbox(PINNED).run({ ...pins, steps: 1 })).rejects.toThrow(message);
});

const NOISY = {
  ...numberModule(`firstAnswer: undefined, moves: undefined, solvers: {
    noisy: { parameters: { bias: { from: 0, to: 100 } },
      solve: (_, { parameters: { bias }, best, random }) => ({ value: best ? 0 : 100 + bias + random.below(30) }) },
    twin: (_, { random }) => (random.bits(), { value: 100 + random.below(30) }),
    broken() { throw new Error('no'); } }`),
  'inputs/own/b.in': 'another\n',
};

it('compares from scratch on the same seeds, finds a planted difference, and keeps the best answer', async () => {
  const box = sandbox({ ...NOISY, 'outputs/own/a.out': '500\n', 'outputs/own/b.out': '50\n' });
  const options = { workspace: box.root, steps: 1, seed: 1, threads: 1 };
  const { tests, totals, better } = await compare('own', ['noisy:bias=2', 'bias=0'], options);
  expect(better).toBe(1);
  expect(totals.map(({ wins }) => wins)).toEqual([0, 20]);
  expect(tests.flatMap(({ pairs }) => pairs.map(([first, second]) => first - second))).toEqual(
    Array(20).fill(2),
  );
  expect(await rowsOf(box)).toMatchObject([
    { objective: Math.min(...tests[0].pairs.flat()), foundBy: { solver: 'noisy', parameters: { bias: 0 } } },
    { objective: 50 },
  ]);
});

it('claims nothing of equal solvers or of too few pairs, and counts a failure as a loss', async () => {
  const box = sandbox(NOISY);
  const verdict = async (...args) =>
    (await box.ratchet('compare', 'own', ...args, '--steps', 1, '--seed', 1)).stdout;
  expect(await verdict('noisy:bias=0', 'twin')).toMatch(
    /own\/b .*\ntotal .*\n\nNo difference beyond noise \(20 pairs/,
  );
  expect(await verdict('noisy:bias=90', 'twin', '--seeds', 2)).toContain('No verdict: that takes 7 pairs');
  expect(await verdict('twin', 'broken')).toMatch(/20 : 0 +0 : 20\n\nA \(twin\) is better/);
  expect(await box.ratchet('compare', 'own', 'twin', 'tiwn')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('there is no solver "tiwn"'),
  });
});
