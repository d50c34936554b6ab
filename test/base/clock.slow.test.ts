import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { eventually, ROOT, sandbox, stop } from '../support/sandbox.js';

const CLOCK = `import { awakeTime, wallTime } from '${pathToFileURL(join(ROOT, 'dist/base/clock.js'))}';`;

function start(script) {
  return sandbox({ 'script.mjs': `${CLOCK}\n${script}` }).spawn(process.execPath, ['script.mjs']);
}

it('leaves out a suspension on every thread, but not a time when they are busy', async () => {
  const live = start(`
    import { writeSync } from 'node:fs';
    import { isMainThread, Worker } from 'node:worker_threads';
    const nap = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
    const [awake, wall] = [awakeTime(), wallTime()];
    if (isMainThread) new Worker(new URL(import.meta.url));
    nap(1000);
    if (!isMainThread) writeSync(2, 'ready');
    nap(5000);
    writeSync(1, wallTime() - wall - (awakeTime() - awake) + ' ');`);
  await eventually(() => live.stderr.includes('ready'));
  live.child.kill('SIGSTOP');
  await sleep(2000);
  const { stdout } = await stop(live, 'SIGCONT');
  const leftOut = stdout.trim().split(' ').map(Number);
  expect(leftOut.map((ms) => ms > 1500 && ms < 3500)).toEqual([true, true]);
});

it.runIf(process.platform === 'linux')("counts as wall time a sleep that stops Node's clock", async () => {
  const { stdout } = await start(`
    import { syncBuiltinESMExports } from 'node:module';
    import os from 'node:os';
    const [{ uptime }, before] = [os, wallTime()];
    os.uptime = () => uptime() + 3600;
    syncBuiltinESMExports();
    setTimeout(() => console.log(Math.round((wallTime() - before) / 60_000)), 200);`).ended;
  expect(stdout).toBe('60\n');
});
