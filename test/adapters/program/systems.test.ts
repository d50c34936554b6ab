import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { sep } from 'node:path';
import { expect, it } from 'vitest';
import { findCommand } from '../../../src/adapters/program/start/find.js';
import { setUpScript } from '../../../src/adapters/program/start/launcher-script.js';
import { withLinkerFlags } from '../../../src/adapters/program/start/linker-flags.js';
import { eventually, sandbox } from '../../support/sandbox.js';
import { findProgram } from '../../support/tools.js';

const STORE = 'Microsoft/WindowsApps';

it.each([
  ['./solver', ['solver', 'solver.exe'], 'solver.exe'],
  ['./solver.exe', ['solver.exe'], 'solver.exe'],
  ['gradle', ['bin/gradle', 'bin/gradle.bat'], 'bin/gradle.bat'],
  ['python3', [`${STORE}/python3.exe`, 'bin/python.exe'], 'bin/python.exe'],
  ['python3', [`${STORE}/python3.exe`, 'bin/py.exe'], 'bin/py.exe -3'],
  ['python3', [`${STORE}/python3.exe`], `${STORE}/python3.exe`],
  ['make', ['bin/mingw32-make.exe'], 'bin/mingw32-make.exe'],
  ['./script', ['script', 'bin/python.exe'], 'bin/python.exe -u script'],
])('on Windows, finds %s among %j', (name, files, expected) => {
  // Portable: the scripts are found, and not run.
  const box = sandbox(Object.fromEntries(files.map((file) => [file, '#!/usr/bin/env python3 -u\r\n'])));
  const system = { platform: 'win32', folders: [box.path(STORE), `"${box.path('bin')}"`] };
  const found = findCommand([name, 'x'], box.root, system);
  expect(
    found
      .join(' ')
      .replaceAll(box.root + sep, '')
      .replaceAll(sep, '/'),
  ).toBe(`${expected} x`);
});

it('on Windows, refuses a program that was built for Linux', () => {
  const { root } = sandbox({ solver: '\x7fELF' });
  expect(() => findCommand(['./solver'], root, { platform: 'win32', folders: [] })).toThrow('cannot run');
});

it.each([
  ['win32', 'g++ a.cpp', ' -static -Wl,--stack,268435456'],
  ['win32', 'C:\\mingw\\x86_64-w64-mingw32-gcc.exe a.c', ' -static -Wl,--stack,268435456'],
  ['win32', 'g++ a.cpp -Wl,--stack,99', ''],
  ['win32', 'rustc a.rs', ''],
  ['darwin', 'g++ a.cpp', ''],
])('on %s, adds to `%s` the flags %j', (platform, command, flags) => {
  expect(withLinkerFlags(command.split(' '), platform).join(' ')).toBe(command + flags);
});

// macOS's sh is bash, its stack has a hard limit, and its `ps -E` shows what `ps e` does here.
it.runIf(process.platform === 'linux' && ['bash', 'ps', 'setsid'].every((name) => findProgram(name)))(
  'as on macOS, takes all the stack that there is, and finds a stray child without /proc',
  async () => {
    const box = sandbox({ 'pipes/kept': '', ps: `#!/bin/sh\nshift; exec ${findProgram('ps')} axeww "$@"\n` });
    chmodSync(box.path('ps'), 0o755);
    const shell = spawn('bash', ['--posix', '-s'], {
      detached: true,
      env: { PATH: `${box.root}:${process.env.PATH}` },
      stdio: ['pipe', 'pipe', 'ignore', 'pipe'],
    });
    let said = '';
    shell.stdout.on('data', (text) => (said += text));
    shell.stdin.write(
      `ulimit -S -s 8192; ulimit -H -s 65520\n${setUpScript('darwin', 'an-id', box.path('pipes'))}`,
    );
    shell.stdin.write(`ulimit -s; (setsid sh -c 'echo stray; exec sleep 100' &)\n`);
    await eventually(() => said.includes('stray'));
    expect(said).toBe('status 0\n65520\nstray\n');
    shell.stdio[3].end();
    // The stray holds standard output open for as long as it lives.
    await once(shell, 'close');
    expect(box.has('pipes')).toBe(false);
  },
);
