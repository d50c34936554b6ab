import { cpSync, existsSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { BALL } from '../../support/inputs.js';
import { eventually, pretending, sandbox, stop } from '../../support/sandbox.js';
import { isWindows } from '../../support/tools.js';

const OUTPUT = 'outputs/katamari/ball.out';
const claimsOf = (box) => box.list('scores').filter((name) => name.endsWith('.lock'));

async function liveRun() {
  const box = sandbox(BALL);
  const run = box.startDrowsy('run');
  await eventually(() => box.has(OUTPUT));
  return { box, run };
}

it('refuses a second run, naming the first, and lets other commands by', async () => {
  const { box, run } = await liveRun();
  const second = await box.ratchet('run');
  expect(second.code).toBe(2);
  expect(second.stderr).toContain(`another run is using this workspace: process ${run.child.pid} on `);
  expect(second.stderr).toContain(`its lock is scores/${claimsOf(box)[0]}`);
  expect(await box.ratchet('report')).toMatchObject({ code: 0, stderr: '' });
  expect((await box.ratchet('check', 'katamari', 'inputs/katamari/ball.in', OUTPUT)).code).toBe(0);
  await stop(run);
  expect(claimsOf(box)).toEqual([]);
});

it('starts at once after a kill, and clears up', async () => {
  const { box, run } = await liveRun();
  await stop(run, 'SIGKILL');
  box.write('outputs/katamari/.1.ratchet-draft', 'half');
  box.write('scores/torn.lock', '{"pid":');
  expect((await box.ratchet('run', '--steps', 0)).code).toBe(0);
  expect([claimsOf(box), box.list('outputs/katamari')]).toEqual([[], ['.backup', 'ball.out']]);
});

it('is not fooled by a dead run whose pid is in use again', async () => {
  const { box, run } = await liveRun();
  await stop(run, 'SIGKILL');
  const path = `scores/${claimsOf(box)[0]}`;
  box.write(path, JSON.stringify({ ...JSON.parse(box.read(path)), pid: process.pid }));
  expect((await box.ratchet('run', '--steps', 0)).code).toBe(0);
});

it('lets a copy of a live workspace run', async () => {
  const { box } = await liveRun();
  const copy = sandbox(BALL);
  cpSync(box.path(`scores/${claimsOf(box)[0]}`), copy.path('scores/copied.lock'));
  expect((await copy.ratchet('run', '--steps', 0)).code).toBe(0);
});

it('holds although its folder is spelt otherwise and its host has a new name', async () => {
  const { box } = await liveRun();
  const path = `scores/${claimsOf(box)[0]}`;
  symlinkSync('scores', box.path('SCORES'));
  box.write(
    path,
    JSON.stringify({ ...JSON.parse(box.read(path)), folder: box.path('SCORES'), host: 'cafe' }),
  );
  expect((await box.ratchet('run', '--steps', 0)).stderr).toContain('another run');
});

it.skipIf(isWindows || !existsSync('/bin/ps'))(
  'tells a live run from a reused pid with no /proc, as on macOS',
  async () => {
    const box = sandbox(BALL);
    const start = (...args) => box.startWith({ node: pretending('darwin') }, 'run', '--allow-sleep', ...args);
    const run = start();
    await eventually(() => box.has(OUTPUT));
    expect((await start().ended).stderr).toContain('another run');
    await stop(run, 'SIGKILL');
    const path = `scores/${claimsOf(box)[0]}`;
    const lock = JSON.parse(box.read(path));
    expect(lock.birth).toMatch(/\d\d:\d\d:\d\d/);
    box.write(path, JSON.stringify({ ...lock, pid: 1 }));
    expect((await start('--steps', 0).ended).code).toBe(0);
  },
);
