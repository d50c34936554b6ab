import { expect, it } from 'vitest';
import { cluster, itWithRedis, says } from '../support/cluster.js';
import { numberModule, pickingModel, scripted, takeLog, withScripts } from '../support/own-tasks.js';
import { eventually, sandbox, stop } from '../support/sandbox.js';

const SLOWLY = 'sleep 0.05; ';
const holds = (box, answer, input = 'a') =>
  eventually(
    () => box.has(`outputs/own/${input}.out`) && box.read(`outputs/own/${input}.out`) === `${answer}\n`,
  );
const linesWith = ({ stderr }, words) => stderr.split('\n').filter((line) => line.includes(words));
const giving = (value) =>
  `moves: undefined, solvers: { mine: async () => (await new Promise((done) => setTimeout(done, 50)), { value: ${value} }) }`;

/** The solver is compiled by copying it, and a source with a syntax error wrecks the product, as a linker would. */
function compiled(answer) {
  const files = scripted({
    solver: `${SLOWLY}. "$(dirname "$0")/answer.sh"`,
    limits: { command: ['sh', './build/solver.sh'] },
  });
  const build = [
    'sh',
    '-c',
    'rm -f build/*; cp solver.sh ../common/answer.sh build; sh -n solver.sh || { rm build/*; exit 1; }',
  ];
  return {
    ...files,
    'tasks/own/task.json': JSON.stringify({ ...JSON.parse(files['tasks/own/task.json']), build }),
    'tasks/common/answer.sh': `echo ${answer}`,
  };
}

it.concurrent.for([
  [
    'a script',
    scripted({ solver: `${SLOWLY}echo 5` }),
    { 'tasks/own/solver.sh': `${SLOWLY}echo 3` },
    'solver.sh',
  ],
  ['what a build includes from outside', compiled(5), compiled(3), '../common/answer.sh'],
  ['a task.ts', numberModule(giving(5)), numberModule(giving(3)), 'task.ts'],
  ...['./value.ts', './value.mjs', '../../lib/value.ts', '../../lib/value.mjs'].map((module) => {
    const { 'tasks/own/task.ts': source, ...rest } = numberModule(giving('VALUE'));
    const valueOf = (value) => ({ [`tasks/own/${module}`]: `export const VALUE = ${value};` });
    const files = {
      ...rest,
      ...valueOf(5),
      'tasks/own/task.ts': `import { VALUE } from '${module}';\n${source}`,
    };
    return [module, files, valueOf(3), module.replace(/^\.\//, '')];
  }),
])(
  'takes up an edit to %s, in one line, and counts the gain from the start',
  async ([, files, edit, name], { onTestFinished }) => {
    const box = sandbox({ ...files, 'outputs/own/a.out': '9\n' }, onTestFinished);
    const run = box.start('run');
    await holds(box, 5);
    box.writeAll(Object.fromEntries(Object.entries(edit).filter(([path]) => path.startsWith('tasks/'))));
    await holds(box, 3);
    const ended = await stop(run);
    expect(linesWith(ended, 'changed')).toEqual([expect.stringContaining(`own: ${name} changed`)]);
    expect(ended.stdout).toMatch(/own\/a +9 +3 /);
    expect(box.list('tasks').filter((entry) => entry.startsWith('.'))).toEqual([]);
  },
);

const counting = (from) => `${SLOWLY}read best < "$1"; echo $((\${best:-${from}} - 1))`;

it.concurrent.for([
  [
    'is a script that cannot run',
    scripted({ solver: counting(1000), arguments: ['{best}'] }),
    { 'tasks/own/solver.sh': 'if' },
    /[Ss]yntax error/,
  ],
  [
    'is a task.json that cannot be read',
    scripted({ solver: counting(1000), arguments: ['{best}'] }),
    { 'tasks/own/task.json': '{' },
    /task\.json/,
  ],
  [
    'is a checker that crashes',
    scripted({ solver: counting(1000), arguments: ['{best}'] }),
    { 'tasks/own/checker.sh': 'exit 3' },
    /no verdict/,
  ],
  [
    'fails to build',
    withScripts(
      { mine: { script: counting(1000), arguments: ['{best}'] } },
      { build: ['sh', '-n', 'mine.sh'] },
    ),
    { 'tasks/own/mine.sh': 'if' },
    /the build exited/,
  ],
  [
    'is a task.ts that cannot load',
    withScripts({ mine: { script: counting(1000), arguments: ['{best}'] } }),
    { 'tasks/own/task.ts': 'export default {' },
    /task\.ts/,
  ],
])(
  'goes on with the last good version after an edit that %s',
  async ([, files, edit, reason], { onTestFinished }) => {
    const box = sandbox(files, onTestFinished);
    const held = () => (box.has('outputs/own/a.out') ? Number(box.read('outputs/own/a.out')) : Infinity);
    const run = box.start('run');
    await eventually(() => held() < 998);
    box.writeAll(edit);
    await says(run, 'the last good one goes on');
    const before = held();
    await eventually(() => held() < before - 5);
    const ended = await stop(run);
    expect(ended.code).toBe(130);
    expect(linesWith(ended, 'the last good one')).toEqual([expect.stringMatching(reason)]);
  },
);

it('builds neither over a running program nor for a report beside it, and takes up the mended version', async () => {
  const box = sandbox(compiled(5));
  const run = box.start('run');
  await holds(box, 5);
  const solver = box.read('tasks/own/solver.sh');
  box.write('tasks/own/solver.sh', 'if');
  await says(run, 'the last good one goes on');
  expect((await box.ratchet('solve', 'own', 'inputs/own/a.in', '--steps', 1)).stderr).toContain(
    'the build exited',
  );
  expect(box.read('tasks/own/build/solver.sh')).toBe(solver);
  box.writeAll(compiled(2));
  await holds(box, 2);
  expect(linesWith(await stop(run), 'a slice failed')).toEqual([]);
});

it('picks up a new input, a changed one and a new task, and keeps an input that is half written', async () => {
  const files = numberModule(
    `readInput: (reader) => reader.integer('a number', 0, 9), firstAnswer: (value) => ({ value }), judge: (least, { value }) => Math.max(least, value)`,
  );
  const box = sandbox({ ...files, 'inputs/own/a.in': '5' });
  const run = box.startDrowsy('run');
  await holds(box, 5);
  box.writeAll({ 'inputs/own/b.in': '7', 'inputs/own/a.in': 'x' });
  await Promise.all([holds(box, 7, 'b'), says(run, 'a.in, line 1')]);
  box.writeAll({
    'inputs/own/a.in': '4',
    'tasks/more/task.ts': files['tasks/own/task.ts'],
    'inputs/more/c.in': '1',
  });
  await holds(box, 4);
  await eventually(() => box.has('outputs/more/c.out'));
  expect((await stop(run)).code).toBe(130);
  expect((await box.json('report')).tests.map(({ objective }) => objective)).toEqual([1, 4, 7]);
});

it('picks up best known figures, however their file is capitalised', async () => {
  const box = sandbox(scripted({ solver: `${SLOWLY}echo 5` }));
  const run = box.start('run');
  await holds(box, 5);
  box.write('inputs/own/Best-known.csv', 'input,objective\nelsewhere,1\n');
  await says(run, 'elsewhere');
  expect((await stop(run)).code).toBe(130);
});

it('leaves the slices of other tasks alone, and keeps the page fresh', async () => {
  const other = withScripts({ long: { script: 'sleep 600', once: true, graceSeconds: 600 } });
  const renamed = Object.entries(other).map(([path, text]) => [path.replace('/own/', '/other/'), text]);
  const box = sandbox({ ...scripted({ solver: `${SLOWLY}echo 55555` }), ...Object.fromEntries(renamed) });
  const run = box.start('run', '--threads', 2, '--html', 'page.html');
  await Promise.all([holds(box, 55555), eventually(() => box.has('log'))]);
  box.write('tasks/own/solver.sh', `${SLOWLY}echo 43210`);
  await eventually(() => box.read('page.html').includes('43210'));
  await stop(run);
  expect(takeLog(box)).toEqual(['long']);
});

it('takes a file that its solver keeps writing for a log, and does not start again for ever', async () => {
  const box = sandbox({
    ...scripted({ solver: `${SLOWLY}notes="$(dirname "$0")/notes.txt"\ndate +%N >> "$notes"; echo 5` }),
    'tasks/own/notes.txt': '',
  });
  const run = box.start('run');
  await says(run, 'taken for a log');
  const size = box.read('tasks/own/notes.txt').length;
  await eventually(() => box.read('tasks/own/notes.txt').length > size + 200);
  expect(linesWith(await stop(run), 'changed').length).toBeLessThanOrEqual(3);
});

itWithRedis('has a worker follow an edit, and gives it no slice while its files differ', async (context) => {
  const { box, elsewhere, coordinator, worker } = await cluster(compiled(5), context);
  elsewhere.writeAll(compiled(5));
  const [helper, run] = [worker({}), coordinator()];
  await holds(box, 5);
  box.writeAll(compiled(4));
  await says(run, "the worker's tasks/own differs");
  elsewhere.writeAll(compiled(4));
  await holds(box, 4);
  expect(linesWith(await stop(run), 'failed')).toEqual([]);
  await stop(helper);
});

it('takes up a task that was broken as the run began, once it is mended', async () => {
  const files = scripted({});
  const other = Object.entries(numberModule()).map(([path, text]) => [
    path.replace('/own/', '/other/'),
    text,
  ]);
  const box = sandbox({ ...files, ...Object.fromEntries(other), 'tasks/own/task.json': '{' });
  const run = box.startDrowsy('run');
  await eventually(() => box.has('outputs/other/a.out'));
  box.writeAll(files);
  await holds(box, 5);
  expect(linesWith(await stop(run), 'task.json')).toHaveLength(1);
});

it('drops a build that a later edit has overtaken, and a reader that never returns', async () => {
  const files = withScripts({ mine: { script: `${SLOWLY}echo 5` } }, { build: ['sh', './build.sh'] });
  const box = sandbox({ ...files, 'tasks/own/build.sh': '' });
  const run = box.start('run');
  await holds(box, 5);
  box.write('tasks/own/build.sh', `touch '${box.path('building')}'; sleep 600`);
  await eventually(() => box.has('building'));
  box.writeAll({ 'tasks/own/build.sh': '', 'tasks/own/mine.sh': 'echo 4' });
  await holds(box, 4);
  expect(linesWith(run, 'fails')).toEqual([]);
  box.write('tasks/own/task.ts', numberModule('readInput: forever')['tasks/own/task.ts']);
  await says(run, 'takes too long');
  expect((await stop(run)).code).toBe(130);
});

itWithRedis(
  'has a worker with no files follow an edit, if it takes code, and leaves nothing behind',
  async (context) => {
    const { url, box, elsewhere, coordinator, keys } = await cluster(compiled(5), context);
    const helper = elsewhere.startWith(
      { env: { TMPDIR: elsewhere.root } },
      'worker',
      '--redis',
      url,
      '--threads',
      1,
      '--take-code',
    );
    const run = coordinator();
    await holds(box, 5);
    box.writeAll(compiled(4));
    await holds(box, 4);
    expect(linesWith(await stop(run), 'failed')).toEqual([]);
    await stop(helper);
    expect([elsewhere.list(''), await keys()]).toEqual([[], []]);
  },
);

it('judges the saved answer again when a model is edited, and searches on under the new terms', async () => {
  const box = sandbox(pickingModel());
  const run = box.startDrowsy('run');
  await holds(box, '1 1 0 0');
  box.writeAll(pickingModel(`model.add('toll', 1, () => 10 * has(0));`));
  await holds(box, '0 1 1 0');
  box.writeAll(pickingModel(`model.require('not the second', 1, () => has(1) === 0);`));
  await holds(box, '1 0 1 0');
  expect(linesWith(await stop(run), 'task.ts changed')).toHaveLength(2);
  expect((await box.json('report')).tests).toMatchObject([{ objective: 4, terms: [{ value: 4 }] }]);
});
