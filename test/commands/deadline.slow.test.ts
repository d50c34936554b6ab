// Each phase here would never end by itself, so a run that ends at all has cut it short.
import { availableParallelism } from 'node:os';
import { describe, expect, it } from 'vitest';
import { numberModule, scripted } from '../support/own-tasks.js';
import { eventually, sandbox, stop } from '../support/sandbox.js';

const OUTPUT = 'outputs/own/a.out';
const SAVED = { [OUTPUT]: '9\n' };
const ENDLESS = `(console.log('begun'), forever())`;
const ENDLESS_CHECKER = scripted({ checker: 'sleep 1000', checking: { seconds: 1000 } });
const UNJUDGED = 'no time to judge the saved answers of 1 input: own/a';
const UNANSWERED = 'no answer yet to 1 test: own/a';

const PHASES = [
  ['reading an input', numberModule(`readInput: () => ${ENDLESS}`), 'no time to read 1 input: own/a'],
  ['judging a saved answer', { ...numberModule('judge: forever'), ...SAVED }, UNJUDGED],
  ['checking a saved answer', { ...ENDLESS_CHECKER, ...SAVED }, UNJUDGED],
  ['making a first answer', numberModule('firstAnswer: forever'), UNANSWERED],
  ['judging a new answer', numberModule('judge: forever'), UNANSWERED],
  ['checking a new answer', ENDLESS_CHECKER, UNANSWERED],
];

describe.each(PHASES)('while %s', (_, files, said) => {
  it('a run ends on time, and names what it left', async () => {
    const box = sandbox(files);
    const { code, stderr } = await box.ratchet('run', '--time', '2s');
    expect([code, stderr]).toEqual([0, expect.stringContaining(said)]);
    expect(box.has(OUTPUT) && box.read(OUTPUT)).toBe(files[OUTPUT] ?? false);
  });

  it('a run ends on a signal', async () => {
    const run = sandbox(files).start('run');
    await eventually(() => run.stderr.includes('running') || run.stdout.includes('begun'));
    const { code } = await stop(run, 'SIGTERM');
    expect(code ?? run.child.signalCode).toBe(run.stdout.includes('begun') ? 'SIGTERM' : 143);
  });
});

it('solve ends on a signal while it makes a first answer', async () => {
  const box = sandbox(numberModule(`firstAnswer: () => (process.kill(process.pid, 'SIGINT'), forever())`));
  const { stderr } = await box.ratchet('solve', 'own', 'inputs/own/a.in', '--threads', 1, '--time', '0.1s');
  expect(stderr).toContain('no valid answer was found');
});

it.skipIf(availableParallelism() < 2)('judges saved answers side by side', async () => {
  // Each checker waits for the other to begin.
  const checker = `cd "$(dirname "$0")"; touch .$(cat "$2"); until [ -e .1 -a -e .2 ]; do sleep 0.05; done; echo points 1 >&2`;
  const answers = { [OUTPUT]: '1\n', 'inputs/own/b.in': 'b\n', 'outputs/own/b.out': '2\n' };
  const { tests } = await sandbox({ ...scripted({ checker, checking: { seconds: 10 } }), ...answers }).run({
    steps: 0,
  });
  expect(tests.map((test) => test.after)).toEqual([1, 1]);
});

it('gets the verdicts of a slow judge, by the task as it was when the run began', async () => {
  const nap = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300)';
  const box = sandbox({
    ...numberModule(`judge: (_, { value }) => (${nap}, value),
    readInput: () => writeFileSync('tasks/own/task.ts', 'half an edit')`),
    ...SAVED,
  });
  box.write(
    'tasks/own/task.ts',
    `import { writeFileSync } from 'node:fs';\n${box.read('tasks/own/task.ts')}`,
  );
  const { code, stderr } = await box.ratchet('run', '--steps', 1000);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/^ratchet: running [^\n]*\n$/)]);
  expect(box.read(OUTPUT)).toBe('5\n');
});

it('ends on a signal after its workspace has been deleted, and keeps the answer elsewhere', async () => {
  const box = sandbox(numberModule());
  const run = box.startWith({ env: { TMPDIR: sandbox().root } }, 'run');
  await eventually(() => box.has(OUTPUT));
  box.remove('');
  const { code, stderr } = await stop(run);
  expect([code, stderr]).toEqual([1, expect.stringContaining('its best answers are in')]);
});
