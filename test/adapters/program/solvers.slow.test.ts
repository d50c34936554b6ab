import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { example, scripted } from '../../support/own-tasks.js';
import { eventually, sandbox, stop } from '../../support/sandbox.js';
import { itWith } from '../../support/tools.js';

const runOnce = (box) => box.ratchet('run', '--steps', 1000, '--threads', 1);

function isAlive(pid) {
  try {
    return process.kill(pid, 0) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch (error) {
    return error.code === 'ENOENT' && !existsSync('/proc');
  }
}

/** Answers 5, then hangs with a child in another session that, like itself, ignores SIGTERM. */
const STUBBORN = `trap '' TERM; echo 5; perl -MPOSIX -e 'setsid; sleep 100' & echo $$ $! > "$(dirname "$0")/.pids"; wait`;
const pidsOf = (box) =>
  (box.has('tasks/own/.pids') ? (box.read('tasks/own/.pids').match(/\d+/g) ?? []) : []).map(Number);

itWith('g++')('the C++ example fills its knapsack as well as dynamic programming does', async () => {
  const box = sandbox(example('cpp'));
  const [[, capacity], ...items] = box
    .read('inputs/own/sample.in')
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
  const best = Array(capacity + 1).fill(0);
  for (const [weight, value] of items) {
    for (let room = capacity; room >= weight; room--)
      best[room] = Math.max(best[room], best[room - weight] + value);
  }
  const run = box.start('run', '--threads', 1);
  await eventually(async () => (await box.objectives())[0] === best[capacity]);
  expect((await stop(run)).code).toBe(130);
});

it("init's program template runs", async () => {
  const box = sandbox();
  await box.ratchet('init', 'trip', '--kind', 'program');
  expect((await runOnce(box)).code).toBe(0);
  expect((await box.report()).tests).toMatchObject([{ task: 'trip', status: 'valid', score: 100 }]);
});

it('gives the solver its input, a fresh seed, time and the best answer, in an empty folder, with no shell between', async () => {
  const box = sandbox(
    scripted({
      goal: 'maximize',
      arguments: ['{seed}', '{seconds}', '{best}', '{output}', '{name} $(exit); *'],
      solver: `echo "$(cat)|$1|$2|$5|$(echo *)|$PWD" >> "$(dirname "$0")/.calls"; touch litter; echo $(( $(cat "$3") + 1 )) > "$4"`,
    }),
  );
  await box.ratchet('run', '--steps', 2e6);
  const calls = box
    .read('tasks/own/.calls')
    .trim()
    .split('\n')
    .map((line) => line.split('|'));
  expect(calls).toEqual(
    Array(2).fill([
      'the input',
      expect.stringMatching(/^\d+$/),
      '0.900',
      'a $(exit); *',
      'best input output',
      expect.any(String),
    ]),
  );
  expect(calls[0][1]).not.toBe(calls[1][1]);
  expect([existsSync(calls[0][5]), box.read('outputs/own/a.out')]).toEqual([false, '2\n']);
});

it('ends a solver that hangs, with its children, and judges what it wrote', async () => {
  const box = sandbox(scripted({ solver: STUBBORN, limits: { graceSeconds: 1 } }));
  const { code, stderr } = await runOnce(box);
  expect([code, box.read('outputs/own/a.out')]).toEqual([0, '5\n']);
  expect(stderr).toContain('the solver was ended after 1.0 s');
  expect(pidsOf(box).map(isAlive)).toEqual([false, false]);
});

it.each(['SIGINT', 'SIGKILL'])('leaves no child behind on %s', async (signal) => {
  const box = sandbox(scripted({ solver: STUBBORN }));
  const run = box.startWith({ env: { TMPDIR: box.root } }, 'run', '--threads', 1);
  await eventually(() => pidsOf(box).length === 2);
  expect(pidsOf(box).map(isAlive)).toEqual([true, true]);
  await stop(run, signal);
  await eventually(() => !pidsOf(box).some(isAlive));
});

it.each([
  [
    'crashes',
    'echo one >&2; echo two >&2; kill -SEGV $$',
    'no answer: the solver died of SIGSEGV, saying: one | two',
  ],
  ['floods its output', 'yes', 'the solver wrote more than 1 MB'],
  [
    'floods its errors',
    'yes noise | head -c 20000000 >&2; echo last >&2; exit 4',
    'exited with code 4, saying: .*last',
  ],
  ['is not there', 'exec ./absent', 'exited with code 127, saying: .*absent'],
])('gives a test up when its solver %s', async (_, solver, reason) => {
  const box = sandbox(scripted({ solver, limits: { outputMegabytes: 1 } }));
  const { code, stderr } = await runOnce(box);
  expect([code, box.has('outputs')]).toEqual([1, false]);
  expect(stderr).toMatch(
    new RegExp(`own/a is given up after 3 failures in a row: .*${reason.replace('|', '\\|')}`),
  );
  expect(box.read('scores/runs.jsonl').length).toBeLessThan(1000);
});

it('reports the last errors of a lone solver under a checker', async () => {
  const box = sandbox(scripted({ solver: 'echo 5; echo oops >&2; exit 1' }));
  expect((await box.run({ steps: 1000 })).said).toContain('saying: oops; what it wrote is valid');
  expect((await box.ratchet('report')).stdout).toContain("the solver's last errors\noops\n");
});

it('finds its files when TMPDIR is relative, leaves none there, and says if that folder is missing', async () => {
  const box = sandbox({ ...scripted({ arguments: ['{output}'], solver: 'echo 5 > "$1"' }), 'here/kept': '' });
  const runIn = (TMPDIR) => box.startWith({ env: { TMPDIR } }, 'run', '--steps', 1, '--threads', 1).ended;
  expect((await runIn('absent')).stderr).toContain('programs need a temporary folder, but absent cannot');
  await runIn('here');
  expect([box.read('outputs/own/a.out'), box.list('here')]).toEqual(['5\n', ['kept']]);
});

it('ends one solver after another on the same thread, and Node finds no fault with that', async () => {
  const limits = { minSeconds: 0.01, graceSeconds: 0.3 };
  const inputs = Object.fromEntries([...'bcdef'].map((name) => [`inputs/own/${name}.in`, name]));
  const box = sandbox({ ...scripted({ solver: 'echo 5; exec sleep 100', limits }), ...inputs });
  const { code, stderr } = await runOnce(box);
  expect([code, [...'abcdef'].map((name) => box.read(`outputs/own/${name}.out`))]).toEqual([
    0,
    Array(6).fill('5\n'),
  ]);
  expect(stderr).not.toContain('(node:');
});
