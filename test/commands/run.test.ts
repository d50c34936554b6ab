import { expect, it } from 'vitest';
import { BALL, ESTIMATED_BALL, EXAMPLES, MATRIX } from '../support/inputs.js';
import { CLI, sandbox } from '../support/sandbox.js';

const outputsOf = (box) => [box.read('outputs/katamari/ball.out'), box.read('outputs/assembly/matrix.out')];

it('ends by itself once all is proved optimal, and prints the seed that it chose', async () => {
  const box = sandbox(EXAMPLES);
  const { code, stdout, stderr } = await box.spawn(process.execPath, [CLI, 'run']).ended;
  expect(code).toBe(0);
  expect(stderr).toMatch(/^ratchet: running 3 tests on \d+ threads? with seed \d+\n/);
  expect(stdout).toMatch(/assembly\/example +- +9 +10.00 +\+10.00 +optimal/);
  expect(stdout).toContain('every answer is proved optimal');
  expect(box.read('outputs/katamari/example.out')).toBe('3\n0 1 2\n1\n1\n');
});

it('gives the same bytes for a seed and steps on any number of threads, also when it resumes', async () => {
  const twoRuns = async (threads) => {
    const box = sandbox({ ...ESTIMATED_BALL, ...MATRIX });
    await box.ratchet('run', '--steps', 1_600_000, '--seed', 1, '--threads', threads);
    const first = outputsOf(box);
    await box.ratchet('run', '--steps', 200_000, '--seed', 1, '--threads', threads);
    return [first, outputsOf(box)];
  };
  expect(await twoRuns(3)).toEqual(await twoRuns(1));
});

it('gives other answers for another seed', async () => {
  const [one, other] = [sandbox(BALL), sandbox(BALL)];
  await one.ratchet('run', '--steps', 20_000, '--seed', 'a');
  await other.ratchet('run', '--steps', 20_000, '--seed', 'b');
  expect(await one.objectives()).not.toEqual(await other.objectives());
});

it('leaves no test worse after a short run, and goes on to fresh seeds', async () => {
  const box = sandbox({ ...BALL, ...MATRIX });
  const slices = () => JSON.parse(box.read('scores/katamari/ball.json')).tests[0].record.slices;
  await box.ratchet('run', '--steps', 1e6, '--seed', 1);
  const [before, slicesBefore] = [await box.objectives(), slices()];
  await box.ratchet('run', '--steps', 1000, '--seed', 1);
  expect(slices()).toBe(slicesBefore + 1);
  box.remove('scores');
  expect((await box.ratchet('run', '--time', '1s')).stdout).toContain('the time is up');
  (await box.objectives()).forEach((objective, test) => expect(objective).toBeLessThanOrEqual(before[test]));
});

it('searches only the selected test, but leaves its file whole', async () => {
  const box = sandbox({ ...BALL, ...MATRIX });
  await box.ratchet('run', 'katamari/ball#2', '--steps', 100_000);
  const { tests } = await box.report();
  expect(tests.map(({ status, steps }) => [status, steps > 0])).toEqual([
    ['valid', false],
    ['valid', true],
    ['missing', false],
  ]);
});

it('keeps the best of each test within one file', async () => {
  const box = sandbox(BALL);
  await box.ratchet('run', 'katamari/ball#1', '--steps', 5e5);
  const firstTest = () => box.read('outputs/katamari/ball.out').split('\n').slice(0, 2);
  const [before, lines] = [await box.objectives(), firstTest()];
  await box.ratchet('run', 'katamari/ball#2', '--steps', 2e5);
  expect(firstTest()).toEqual(lines);
  expect((await box.objectives())[1]).toBeLessThan(before[1]);
});

it('stops on a target score, and not before', async () => {
  const box = sandbox(BALL);
  await box.ratchet('run', '--steps', 0);
  const target = (await box.report()).totals[0].score + 1;
  expect((await box.ratchet('run', '--target', target)).stdout).toContain('the target is reached');
  expect((await box.report()).totals[0].score).toBeGreaterThan(target - 0.5);
});

it('stops after a stretch with no gain', async () => {
  const box = sandbox(MATRIX);
  expect((await box.startDrowsy('run', '--patience', '300ms').ended).stdout).toContain(
    'nothing has improved for a while',
  );
  expect((await box.report()).tests[0].status).toBe('valid');
});
