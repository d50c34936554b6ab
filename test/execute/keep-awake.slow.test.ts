import { chmodSync } from 'node:fs';
import { expect, it } from 'vitest';
import { numberModule } from '../support/own-tasks.js';
import { DROWSY, eventually, pretending, sandbox, stop } from '../support/sandbox.js';

/** Like the real ones, it runs the command that it is given last. */
const INHIBITOR = '#!/bin/sh\necho "$@" > asked\nfor last; do :; done\n$last\necho > released\n';

function runWith(platform, program, script, ...args) {
  const box = sandbox({ ...numberModule(), [`bin/${program}`]: script });
  chmodSync(box.path(`bin/${program}`), 0o755);
  const env = {
    PATH: `${box.path('bin')}:${process.env.PATH}`,
    DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${box.path('no-bus')}`,
  };
  return { box, run: box.startWith({ node: [...DROWSY, ...pretending(platform)], env }, 'run', ...args) };
}

it.each([
  ['linux', 'systemd-inhibit', '--what=sleep', 'SIGKILL'],
  ['darwin', 'caffeinate', '-i', 'SIGINT'],
])('on %s holds %s %s until %s', async (platform, program, flag, signal) => {
  const { box, run } = runWith(platform, program, INHIBITOR);
  await eventually(() => box.has('asked') && box.read('asked').startsWith(flag));
  expect(box.has('released')).toBe(false);
  await stop(run, signal);
  await eventually(() => box.has('released'));
});

it('asks for nothing with --allow-sleep', async () => {
  const { box, run } = runWith('linux', 'systemd-inhibit', INHIBITOR, '--time', '3s', '--allow-sleep');
  expect([(await run.ended).code, box.has('asked')]).toEqual([0, false]);
});

it('goes on if the system refuses', async () => {
  const { box, run } = runWith('linux', 'systemd-inhibit', '#!/bin/sh\necho > asked; exit 1', '--time', '3s');
  expect([(await run.ended).code, box.has('asked')]).toEqual([0, true]);
});
