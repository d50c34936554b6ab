import { appendFileSync, lstatSync, symlinkSync } from 'node:fs';
import { expect, it } from 'vitest';
import { importAnswers, pack, report } from '../../../dist/index.js';
import { COUNTING_DOWN_IN_NODE, inNode } from '../../support/own-tasks.js';
import { eventually, sandbox } from '../../support/sandbox.js';

const OUTPUT = 'outputs/own/a.out';
const CHECKER = 'tasks/own/checker.cjs';
const SET_ASIDE = 'outputs/own/set-aside';
const MISJUDGING = 'points(10 - read(args[1]))';
const setAside = (box) =>
  box
    .list(SET_ASIDE)
    .map((name) => box.read(`${SET_ASIDE}/${name}`))
    .sort();

/** Runs until `disturb` has done its work. */
async function during(box, disturb) {
  const stopping = new AbortController();
  const ended = box.run({ signal: stopping.signal });
  await disturb().finally(() => stopping.abort());
  return ended;
}

it.each([
  ['a mistyped goal', inNode({ goal: 'maximize' })],
  [
    'a checker that refuses it',
    inNode({ checker: "read(args[1]).includes('5') ? points(5) : process.exit(1)" }),
  ],
  ['a checker that misjudges it', inNode({ checker: MISJUDGING })],
])('keeps an answer that %s displaces, and brings it back by itself', async (_, mistaken) => {
  const box = sandbox({ ...mistaken, [OUTPUT]: '1\n' });
  await box.run({ steps: 1 });
  expect([box.read(OUTPUT), setAside(box)]).toEqual(['5\n', ['1\n']]);

  box.writeAll(inNode({}));
  const { said, tests } = await box.run({ steps: 0 });
  expect(box.read(OUTPUT)).toBe('1\n');
  expect(said).toContain(`own/a: restored a better answer, 1, from ${box.path(`${SET_ASIDE}/a.`)}`);
  expect(tests, 'the run earns no credit').toMatchObject([{ before: 1, after: 1 }]);
});

it.each([
  ['deleted', (box) => box.remove(OUTPUT)],
  ['overwritten', (box) => box.write(OUTPUT, '9\n')],
])('brings back an answer that was %s between runs; report and pack tell of it', async (_, spoil) => {
  const box = sandbox(inNode({}));
  await box.run({ steps: 1 });
  expect(box.has(SET_ASIDE)).toBe(false);
  spoil(box);
  for (const command of [report, pack]) {
    const warnings = [];
    await command({ workspace: box.root, out: box.path('a.zip'), onWarning: (one) => warnings.push(one) });
    expect(warnings).toEqual([expect.stringContaining('would restore a better answer, 5,')]);
  }
  await box.run({ steps: 0 });
  expect(box.read(OUTPUT)).toBe('5\n');
});

it('keeps four copies at most under the same rules, and never deletes what it did not write', async () => {
  const box = sandbox({ ...inNode(COUNTING_DOWN_IN_NODE), [OUTPUT]: '100\n' });
  for (let runs = 0; runs < 7; runs++) await box.run({ steps: 1 });
  expect([box.read(OUTPUT), box.list('outputs/own/.backup').length]).toEqual(['93\n', 1]);
  expect(setAside(box)).toEqual(['100\n', '94\n', '95\n', '96\n', '99\n']);

  for (let value = 90; value > 84; value--) {
    box.write('theirs/a.out', `${value}\n`);
    await importAnswers({ workspace: box.root, from: box.path('theirs') });
  }
  expect(setAside(box)).toEqual(['100\n', '86\n', '87\n', '99\n']);
});

it('keeps the answer that a checker, edited in mid-run, displaces', async () => {
  const solver = "console.log(read(__dirname + '/.next'))";
  const box = sandbox(inNode({ solver }));
  box.write('tasks/own/.next', '1\n');
  await during(box, async () => {
    await eventually(() => box.has(OUTPUT));
    box.write(CHECKER, inNode({ checker: MISJUDGING })[CHECKER]);
    box.write('tasks/own/.next', '8\n');
    await eventually(() => box.read(OUTPUT) === '8\n');
  });
  expect(setAside(box)).toEqual(['1\n']);
});

it('replaces nonsense on which the checker crashes, but not an answer that it has accepted before', async () => {
  const checker = `const answer = read(args[1]);
/^\\d/.test(answer) && !fs.existsSync(__dirname + '/.' + answer) ? points(answer) : process.exit(3)`;
  const box = sandbox({ ...inNode({ checker }), [OUTPUT]: '9\n' });
  await box.run({ steps: 1 });
  box.write(OUTPUT, 'nonsense\n');
  expect((await box.run({ steps: 0 })).said).toContain('a.out could not be judged');
  expect([box.read(OUTPUT), setAside(box)]).toEqual(['5\n', expect.arrayContaining(['nonsense\n'])]);

  box.write('tasks/own/.5', '');
  box.remove('scores/own/verdicts.cache');
  expect((await box.run({ steps: 1 })).badInputs).toEqual([expect.stringContaining('no verdict')]);
  expect(box.read(OUTPUT)).toBe('5\n');
});

it("keeps a solver's answer on which the checker crashed, and judges it at the next start", async () => {
  const box = sandbox(inNode({ checker: 'process.exit(3)' }));
  expect((await box.run({ steps: 1 })).failures).toHaveLength(1);
  box.writeAll(inNode({}));
  await box.run({ steps: 0 });
  expect([box.read(OUTPUT), box.list('outputs/own/.backup').length]).toEqual(['5\n', 1]);
});

it('leaves a file alone while someone is adding to it', async () => {
  const counting = {
    goal: 'maximize',
    solver: "for (const line of '12345') console.log(line)",
    checker: String.raw`points(fs.readFileSync(args[1], 'utf8').split('\n').length - 1)`,
  };
  const box = sandbox(inNode(counting));
  await during(box, async () => {
    await eventually(() => box.has(OUTPUT));
    box.write(OUTPUT, '');
    for (let line = 0; line < 8; line++) {
      appendFileSync(box.path(OUTPUT), 'theirs\n');
      await new Promise((resolve) => setTimeout(resolve, 300));
    }
  });
  expect(box.read(OUTPUT)).toBe('theirs\n'.repeat(8));
});

it.each([['9\n'], [undefined]])('writes through a symbolic link whose target holds %j', async (held) => {
  const box = sandbox({ ...inNode({}), 'outputs/own/.keep': '', ...(held && { 'submit/a.txt': held }) });
  symlinkSync('../../submit/a.txt', box.path(OUTPUT));
  await box.run({ steps: 1 });
  expect([lstatSync(box.path(OUTPUT)).isSymbolicLink(), box.read('submit/a.txt')]).toEqual([true, '5\n']);
  if (held) expect(setAside(box)).toEqual([held]);
});

it("clears away a dead process's draft, and not a living one's", async () => {
  const box = sandbox(inNode({}));
  const dead = box.spawn(process.execPath, ['--version']);
  await dead.ended;
  const drafts = [dead.child.pid, process.ppid].map((pid) => `outputs/own/.${pid}.x.ratchet-draft`);
  for (const draft of drafts) box.write(draft, '');
  await box.run({ steps: 0 });
  expect(drafts.map(box.has)).toEqual([false, true]);
});

it('imports from set-aside/ by the names of its copies', async () => {
  const box = sandbox({ ...inNode({}), [`${SET_ASIDE}/a.2026-01-02T03-04-05-678Z.out`]: '2\n' });
  await importAnswers({ workspace: box.root, from: box.path(SET_ASIDE) });
  expect(box.read(OUTPUT)).toBe('2\n');
});
