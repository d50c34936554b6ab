import { chmodSync } from 'node:fs';
import { expect, it } from 'vitest';
import { check, pack, report } from '../../../dist/index.js';
import { scripted } from '../../support/own-tasks.js';
import { sandbox } from '../../support/sandbox.js';

const CACHE = 'scores/own/verdicts.cache';

/** The checker counts its calls, and first obeys a file that Ratchet cannot know of. */
function counted(files = {}, config = {}) {
  const box = sandbox({ calls: '', unseen: '' });
  const checker = `echo >> ${box.path('calls')}; . ${box.path('unseen')}; echo "points $(cat "$2")" >&2; exit 7`;
  box.writeAll({
    ...scripted({ checker, limits: { once: true }, ...config }),
    'inputs/own/b.in': 'b',
    ...files,
  });
  const callsIn = async (work) => {
    box.write('calls', '');
    await work();
    return box.read('calls').length;
  };
  const reported = () => report({ workspace: box.root });
  const objectives = async () => (await reported()).tests.map(({ objective }) => objective);
  return { box, checker, callsIn, reported, objectives };
}

const ANSWERS = { 'outputs/own/a.out': '5\n', 'outputs/own/b.out': '6\n' };

it("judges a run's answers once, for reports and later runs too, but not for pack or check", async () => {
  const { box, callsIn, reported, objectives } = counted();
  const workspace = box.root;
  expect(await callsIn(box.run)).toBe(2);
  expect(await callsIn(reported)).toBe(0);
  expect(await callsIn(box.run)).toBe(0);
  box.write('tasks/own/solver.sh', 'echo 4');
  expect(await callsIn(box.run)).toBe(2);
  expect(await callsIn(box.run)).toBe(0);
  expect(await objectives()).toEqual([4, 4]);
  expect(await callsIn(() => pack({ workspace, out: box.path('a.zip') }))).toBeGreaterThanOrEqual(2);
  const files = ['inputs/own/a.in', 'outputs/own/a.out'].map(box.path);
  expect(await callsIn(() => check('own', ...files, { workspace }))).toBe(1);
});

it('judges again just what has changed, and all if the file is damaged or gone', async () => {
  const { box, checker, callsIn, reported, objectives } = counted(ANSWERS);
  expect(await callsIn(reported)).toBe(2);
  for (const [path, text, calls] of [
    ['outputs/own/a.out', '7\n', 1],
    ['outputs/own/a.out', '7 \n', 1],
    ['inputs/own/b.in', 'b ', 1],
    ['inputs/own/b.ans', '1', 1],
    ['tasks/own/solver.sh', 'echo 1', 0],
    ['tasks/own/checker.sh', `true; ${checker}`, 2],
    [CACHE, '{"format":2}', 2],
  ]) {
    box.write(path, text);
    expect([path, await callsIn(reported), await callsIn(reported)]).toEqual([path, calls, 0]);
  }
  box.write(CACHE, box.read(CACHE).replace('"objective":6', '"objective":1'));
  expect(await objectives()).toEqual([7, 6]);
});

it.each(['exit 3', 'echo wrong answer >&2; exit 1'])('does not remember "%s"', async (mishap) => {
  const { box, objectives } = counted({ ...ANSWERS, unseen: mishap });
  expect(await objectives()).not.toContain(5);
  box.write('unseen', '');
  expect(await objectives()).toEqual([5, 6]);
});

it('takes the word of pack over what it remembers', async () => {
  const { box, objectives } = counted(ANSWERS);
  await objectives();
  box.write('unseen', 'echo wrong answer >&2; exit 1');
  await pack({ workspace: box.root, out: box.path('a.zip') });
  expect(await objectives()).toEqual([null, null]);
});

it('forgets what an old checker said while the build was broken', async () => {
  const task = {
    goal: 'minimize',
    build: ['sh', './build.sh'],
    solver: { command: ['sh', './build/solver'] },
    checker: { command: ['sh', './build/checker'], convention: 'atcoder' },
  };
  const box = sandbox({
    'tasks/own/task.json': JSON.stringify(task),
    'tasks/own/build.sh': 'sh -n solver.sh && cp solver.sh build/solver && cp checker.sh build/checker',
    'tasks/own/solver.sh': 'echo 1',
    'tasks/own/checker.sh': 'echo Score = 1',
    'inputs/own/a.in': 'a',
    'outputs/own/a.out': '1',
  });
  const objective = async () => (await box.json('report')).tests[0].objective;
  expect(await objective()).toBe(1);
  box.writeAll({ 'tasks/own/solver.sh': 'if', 'tasks/own/checker.sh': 'echo Score = 2' });
  expect(await objective()).toBe(1);
  box.write('tasks/own/solver.sh', 'echo 1');
  expect(await objective()).toBe(2);
});

it('notices a new checker on the PATH', async () => {
  const box = sandbox({ ...scripted({ checking: { command: ['judge-it'] } }), 'outputs/own/a.out': '1' });
  const env = { PATH: `${box.path('bin')}:${process.env.PATH}` };
  for (const points of [3, 4]) {
    box.write('bin/judge-it', `#!/bin/sh\necho points ${points} >&2; exit 7`);
    chmodSync(box.path('bin/judge-it'), 0o755);
    const { stdout } = await box.startWith({ env }, 'report', '--json').ended;
    expect(JSON.parse(stdout).tests[0].objective).toBe(points);
  }
});

it('still keeps a remembered "ok" from losing to a number', async () => {
  const checker = 'grep -q best "$2" && { echo ok >&2; exit 0; }; echo points 5 >&2; exit 7';
  const box = sandbox({ ...scripted({ checker, goal: 'maximize' }), 'outputs/own/a.out': 'best' });
  await report({ workspace: box.root });
  box.write('outputs/own/set-aside/a.2020-01-01T00-00-00-000Z.out', 'other');
  await box.run({ steps: 0 });
  expect(box.read('outputs/own/a.out')).toBe('best');
});
