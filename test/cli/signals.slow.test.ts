import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { BALL } from '../support/inputs.js';
import { numberModule } from '../support/own-tasks.js';
import { CLI, DROWSY, eventually, preloading, sandbox, stop } from '../support/sandbox.js';

const OUTPUT = 'outputs/katamari/ball.out';

it.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGHUP', 129],
])('saves as it goes, and all that it has on %s', async (signal, exitCode) => {
  const box = sandbox(BALL);
  const run = box.start('run', '--threads', 2);
  await eventually(() => box.has(OUTPUT));
  const { code, stdout } = await stop(run, signal);
  expect(code).toBe(exitCode);
  for (const objective of await box.objectives()) expect(stdout).toContain(objective.toFixed(2));
});

it('outlives a hang-up under nohup', async () => {
  const box = sandbox(BALL);
  const run = box.spawn('sh', [
    '-c',
    'exec nohup "$@" >log 2>&1',
    'sh',
    process.execPath,
    ...DROWSY,
    CLI,
    'run',
    '--threads',
    '1',
  ]);
  await eventually(() => box.has(OUTPUT));
  run.child.kill('SIGHUP');
  box.remove(OUTPUT);
  await eventually(() => box.has(OUTPUT));
  expect((await stop(run, 'SIGTERM')).code).toBe(143);
});

it('ends quietly when nobody reads its output', async () => {
  const box = sandbox(BALL);
  const run = box.start('run', '--steps', 1000);
  run.child.stdout.destroy();
  run.child.stderr.destroy();
  expect((await run.ended).code).toBe(0);
  const report = box.start('report', '--json');
  report.child.stdout.destroy();
  expect(await report.ended).toMatchObject({ code: 0, stderr: '' });
});

it('keeps its lock while suspended, and meets its deadline on waking', async () => {
  const box = sandbox(BALL);
  const run = box.startDrowsy('run', '--time', '3s');
  await eventually(() => run.stderr.includes('running'));
  run.child.kill('SIGSTOP');
  const [second] = await Promise.all([box.ratchet('run'), sleep(3000)]);
  expect(second.stderr).toContain('another run');
  const { code, stdout, stderr } = await stop(run, 'SIGCONT');
  expect([code, stderr.includes('failed')]).toEqual([0, false]);
  expect(stdout).toContain('the time is up');
});

it('counts a suspension against neither the patience nor the solver', async () => {
  const box = sandbox(numberModule());
  const run = box.startDrowsy('run', '--patience', '2s');
  await eventually(() => box.has('outputs/own/a.out'));
  run.child.kill('SIGSTOP');
  await sleep(4000);
  await stop(run, 'SIGCONT');
  const { seconds, ending } = JSON.parse(box.read('scores/runs.jsonl'));
  expect(ending).toBe('patience');
  expect(seconds).toBeGreaterThan(5.5);
  expect((await box.json('report')).tests[0].seconds).toBeLessThan(seconds - 3.5);
});

it.each([400, -400])('runs its full time and no more when the clock jumps %d days', async (days) => {
  const box = sandbox(BALL);
  const node = [...DROWSY, ...preloading('clock-jump.js')];
  await box.startWith({ node, env: { CLOCK_JUMP_DAYS: days } }, 'run', '--time', '1s', '--threads', 1).ended;
  const { seconds, ending, startedAt } = JSON.parse(box.read('scores/runs.jsonl'));
  expect(Math.round((Date.parse(startedAt) - Date.now()) / 86_400_000)).toBe(days);
  expect([ending, seconds >= 1]).toEqual(['time', true]);
});
