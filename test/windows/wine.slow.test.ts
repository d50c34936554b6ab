import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, beforeEach, expect, it, vi } from 'vitest';
import { ROOT, sample, sandbox } from '../support/sandbox.js';
import { startWindows, whyNoWine } from '../support/wine.js';

const PATIENCE = 240_000;
vi.setConfig({ testTimeout: PATIENCE });
const eventually = (condition) => vi.waitUntil(condition, { timeout: PATIENCE / 2, interval: 50 });

let windows;
beforeAll(() => void (windows = whyNoWine ? undefined : startWindows()), PATIENCE);
beforeEach(({ skip }) => skip(!!whyNoWine, whyNoWine));
afterAll(() => windows?.stop(), PATIENCE);

/** A task whose answer is its own score. Its solver is a script for Node. */
const numberTask = (solver, settings = {}) => ({
  'inputs/number/a.in': '1\n',
  'tasks/number/solver.cjs': solver,
  'tasks/number/checker.cjs': `console.log('Score = ' + require('fs').readFileSync(process.argv[3], 'utf8').trim());`,
  'tasks/number/task.json': JSON.stringify({
    goal: 'maximize',
    solver: { command: ['node', './solver.cjs', '{name}', 'a "b" & %PATH%'], ...settings },
    checker: { command: ['node', './checker.cjs'], convention: 'atcoder' },
  }),
});
const answerIn = (box) => (box.has('outputs/number/a.out') ? box.read('outputs/number/a.out').trim() : '');

it('gives the built-in samples the answers that Linux gives them', async () => {
  const [box, linux] = [windows.windowsBox(), sandbox()];
  for (const { root } of [box, linux])
    cpSync(join(ROOT, 'inputs'), join(root, 'inputs'), { recursive: true });
  await Promise.all([
    box.succeed('ratchet run --steps 1e5 --seed 1 --threads 2'),
    linux.run({ steps: 1e5, seed: '1' }),
  ]);
  expect(new Set((await box.tests()).map(({ status }) => status))).toEqual(new Set(['optimal', 'valid']));
  const answers = readdirSync(linux.path('outputs'), { recursive: true, encoding: 'utf8' }).filter((path) =>
    /^[^.]+\.out$/.test(path),
  );
  expect(answers.length).toBeGreaterThan(10);
  for (const path of answers) expect(box.read(`outputs/${path}`), path).toBe(linux.read(`outputs/${path}`));
});

it('runs a task in TypeScript', async () => {
  const box = windows.windowsBox();
  await box.succeed('ratchet init cut');
  await box.succeed('ratchet run cut\\sample --steps 1e5 --threads 1');
  expect(await box.tests()).toMatchObject([{ label: 'cut/sample', status: 'valid' }]);
});

it('builds and runs the C++ example', async () => {
  const box = windows.windowsBox();
  await box.succeed('ratchet init --example cpp');
  await box.succeed('ratchet run --steps 1e6 --threads 1');
  expect(await box.tests()).toMatchObject([{ status: 'valid' }]);
});

it('takes up an edit during a run, and hands arguments on as text', async () => {
  const box = windows.windowsBox(numberTask('console.log(1);'));
  box.begin('ratchet run --threads 1');
  await eventually(() => answerIn(box) === '1');
  box.write(
    'tasks/number/solver.cjs',
    `console.log(process.argv.slice(2).join() === 'a,a "b" & %PATH%' ? 3 : 2);`,
  );
  await eventually(() => answerIn(box) !== '1');
  expect(answerIn(box)).toBe('3');
});

it('ends a solver that overruns, with its children, and keeps its answer', async () => {
  const box = windows.windowsBox();
  const beat = `setInterval(() => require('fs').appendFileSync(${JSON.stringify(`Z:${box.path('beats')}`)}, '.'), 50);`;
  const solver = `require('child_process').spawn(process.execPath, ['-e', ${JSON.stringify(beat)}], { detached: true, stdio: 'ignore' });
    console.log(7);
    setInterval(() => {}, 1000);`;
  box.writeAll(numberTask(solver, { graceSeconds: 4 }));
  await box.begin('ratchet run --steps 1e5 --threads 1').ended;
  const beats = box.read('beats');
  await sleep(1000);
  expect([answerIn(box), box.read('beats')]).toEqual(['7', beats]);
});

it('goes on after a kill, with nothing lost', async () => {
  const box = windows.windowsBox({ 'inputs/katamari/sample.in': sample('katamari/sample.in') });
  const { ended } = box.begin('ratchet run --threads 2');
  await eventually(() => box.has('outputs/katamari/sample.out') && box.has('scores/katamari/sample.json'));
  box.killAll();
  await ended;
  const before = await box.tests();
  expect(before.some(({ objective }) => objective !== null)).toBe(true);
  await box.succeed('ratchet run --steps 1e5 --threads 1');
  for (const [at, { objective, status }] of (await box.tests()).entries()) {
    expect(status).toMatch(/^(valid|optimal)$/);
    expect(objective).toBeLessThanOrEqual(before[at].objective ?? Infinity);
  }
});

it("imports and packs, with the manual's quotes", async () => {
  const box = windows.windowsBox({ ...numberTask(''), 'from a friend/a.out': '5\r\n' });
  await box.succeed('ratchet import number "from a friend"');
  await box.succeed("ratchet pack number --out answers.zip --name 'output_{name}.txt'");
  const files = unzipSync(readFileSync(box.path('answers.zip')));
  expect(Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString()])).toEqual([
    ['output_a.txt', '5\r\n'],
  ]);
});
