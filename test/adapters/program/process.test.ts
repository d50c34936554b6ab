import { spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { devNull } from 'node:os';
import { expect, it } from 'vitest';
import { runProgram } from '../../../src/adapters/program/process.js';
import { checked, shell } from '../../support/checkers.js';
import { eventually, sandbox } from '../../support/sandbox.js';
import { itWith } from '../../support/tools.js';

async function run(command, options = {}) {
  const exit = await runProgram({ command, folder: sandbox().root, stdin: devNull, seconds: 20, ...options });
  return { ...exit, stdout: exit.stdout.toString() };
}

const isAlive = (pid) => /^\s*[^Z\s]/.test(spawnSync('ps', ['-o', 'stat=', '-p', pid]).stdout.toString());
const IN_SESSION = `perl -MPOSIX -e 'setsid; $SIG{TERM} = "IGNORE"; $| = 1; print "$$\\n"; sleep 100'`;

it('passes any argument on as it is', async () => {
  const words = ['', "it's", '"$(exit)"; `exit` *', 'two\nlines', '\\', 'é☃', "'; exit; '", 'status 0\n'];
  const { stdout } = await run(['node', '-p', 'JSON.stringify(process.argv.slice(1))', ...words]);
  expect(JSON.parse(stdout)).toEqual(words);
});

it('lets a program open its streams by name, again and again', async () => {
  const script =
    'for n in 1 2; do echo $n > /dev/stdout; echo e$n > /dev/stderr; done; echo 3; cat /dev/stdin';
  expect(await run(shell(script))).toMatchObject({ code: 0, stdout: '1\n2\n3\n', errors: 'e1\ne2\n' });
});

it('keeps the outputs of many programs whole and apart', async () => {
  const counts = [0, 1, 30_000, 2, 100_000, 3];
  const inTurn = async () => {
    for (const count of counts) {
      const script = `for (let n = 0; n < ${count}; n++) process.stdout.write(n + '\\n')`;
      const { stdout } = await run(['node', '-e', script]);
      expect(stdout).toBe(Array.from({ length: count }, (_, n) => `${n}\n`).join(''));
    }
  };
  await Promise.all([inTurn(), inTurn(), inTurn()]);
});

it.each([
  ['kill -ABRT $$', 'died of SIGABRT'],
  ['exit 134', 'exited with code 134'],
  ['kill -KILL 0', 'died of SIGKILL'],
  ['trap "" TERM; kill 0; exit 3', 'exited with code 3'],
])('tells how `%s` ended, and starts the next program as usual', async (script, how) => {
  expect((await run(shell(script))).how).toBe(how);
  expect(await run(['echo', 'next'])).toMatchObject({ code: 0, stdout: 'next\n' });
});

it("sets no limit of its own on a file's size, but ends a flood of the output file", async () => {
  expect((await run(shell('ulimit -f'))).stdout).toBe(spawnSync('sh', ['-c', 'ulimit -f']).stdout.toString());
  const outputFile = sandbox().path('output');
  const flood = shell('yes | head -c 2000000 > "$1"; sleep 100', outputFile);
  expect((await run(flood, { outputFile, outputBytes: 1e6 })).how).toBe('wrote more than 1 MB');
});

itWith('perl')('ends children that have left the session, the parent or the environment', async () => {
  const script = `${IN_SESSION} & (${IN_SESSION} &); env -i ${IN_SESSION} & wait`;
  let pids = '';
  const stdout = { write: (text) => (pids += text) };
  await run(shell(script), { stdout, isStopped: () => pids.split('\n').length > 3 });
  expect(pids.trim().split('\n').map(isAlive)).toEqual([false, false, false]);
});

itWith('perl')('ends what a program leaves behind', async () => {
  const holder = await run(shell(`${IN_SESSION} > pid & until [ -s pid ]; do sleep 0.01; done; cat pid`));
  expect([holder.code, holder.stdout, isAlive(holder.stdout.trim())]).toEqual([
    0,
    expect.stringMatching(/^\d+/),
    false,
  ]);
  const quiet = await run(shell('sleep 100 >/dev/null 2>&1 & echo $!'));
  await eventually(() => !isAlive(quiet.stdout.trim()));
});

it('lets a program answer SIGTERM', async () => {
  let said = '';
  const options = { stderr: { write: (text) => (said += text) }, isStopped: () => said !== '' };
  const script = 'trap "echo last; exit" TERM; echo ready >&2; sleep 100 & wait';
  expect(await run(shell(script), options)).toMatchObject({ stdout: 'last\n', cutShortBy: 'stop' });
});

it.each([
  ['absent', undefined, "there is no absent on the PATH (if absent is in the task's folder, write ./absent"],
  ['./absent', undefined, 'there is no file ./absent'],
  ['./script', '#!/bin/sh\r\necho\r\n', 'the #! line of ./script must not end in CR LF'],
  ['./script', '#!/no/python\n', 'there is no /no/python, which ./script asks for'],
])('says why %s cannot start', async (program, script, reason) => {
  const box = sandbox({ script: script ?? '' });
  chmodSync(box.path('script'), 0o755);
  expect((await run([program], { folder: box.root })).how).toContain(`could not be started: ${reason}`);
});

it("matches a pattern across a checker's CR LF", async () => {
  const command = shell(String.raw`printf 'Total:\r'; sleep 0.05; printf '\n12\r\n'`);
  expect(await checked({ command, pattern: 'Total:\\n(.+)\\n' })).toBe(12);
});

it("gives a checker the input's name before its convention's arguments", async () => {
  const command = shell('[ "$1" = a ] && echo "Score = $(cat "$3")"', '{name}');
  expect(await checked({ command, convention: 'atcoder' })).toBe(42);
});
