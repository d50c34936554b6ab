import { cpSync } from 'node:fs';
import { expect, it } from 'vitest';
import { report } from '../../../dist/index.js';
import { Registry } from '../../../dist/tasks/registry.js';
import { cluster, itWithRedis, says } from '../../support/cluster.js';
import { numberModule, scripted, takeLog, withScripts } from '../../support/own-tasks.js';
import { eventually, sandbox, stop } from '../../support/sandbox.js';
import { itWith } from '../../support/tools.js';

/** The build copies the answer to where the solver reads it. */
function built(target = 'build/answer', solver = {}) {
  const script = `cat "$(dirname "$0")/${target}"`;
  return {
    ...withScripts({ reader: { script, ...solver } }, { build: ['sh', './make.sh'] }),
    'tasks/own/make.sh': `echo build >> ../../log; [ ! -e ../../broken ] || { echo no compiler; exit 9; }; cp answer ${target}`,
    'tasks/own/answer': '7\n',
  };
}

it.each(['build/answer', 'made-here'])(
  'builds %s only when the files, the output or the place change',
  async (target) => {
    const box = sandbox(built(target));
    const builds = async (where = box) => {
      // An edited solver gets its verdict, and nothing else is said.
      expect((await where.run({ steps: 1 })).said).toMatch(/^(own: reader@\d .*)?$/);
      return takeLog(where).filter((line) => line === 'build').length;
    };
    await report({ workspace: box.root });
    expect(takeLog(box)).toEqual([]);
    expect([await builds(), await builds()]).toEqual([1, 0]);
    box.write('tasks/own/answer', '6\n');
    expect([await builds(), await builds()]).toEqual([1, 0]);
    expect(box.read('outputs/own/a.out')).toBe('6\n');
    box.remove(`tasks/own/${target}`);
    expect(await builds()).toBe(1);
    const copy = sandbox();
    cpSync(box.root, copy.root, { recursive: true });
    expect(await builds(copy)).toBe(1);
  },
);

itWith('g++')("shows the compiler's words, and touches no answer", async () => {
  const settings = {
    build: ['g++', '-o', 'build/mine', 'mine.cpp'],
    solvers: { mine: { command: ['./build/mine'] } },
  };
  const box = sandbox({
    ...numberModule(),
    'tasks/own/task.json': JSON.stringify(settings),
    'tasks/own/mine.cpp': 'int main() {\n  return nonsense;\n}\n',
    'outputs/own/a.out': '900\n',
  });
  const { code, stderr } = await box.ratchet('run', '--steps', 1);
  expect(code).toBe(2);
  expect(stderr).toMatch(
    /return nonsense;\n[^]*the build exited with code 1, saying: mine\.cpp:2:\d+: error/,
  );
  expect(box.list('outputs/own')).toEqual(['a.out']);
  expect(box.read('outputs/own/a.out')).toBe('900\n');
});

it('builds a checker for a report, and goes on with it when a later build fails', async () => {
  const files = scripted({ checking: { command: ['sh', './build/checker.sh'] } });
  const settings = {
    ...JSON.parse(files['tasks/own/task.json']),
    build: ['sh', '-c', 'cp checker.sh build && sh -n solver.sh'],
  };
  const box = sandbox({
    ...files,
    'tasks/own/task.json': JSON.stringify(settings),
    'outputs/own/a.out': '8\n',
  });
  expect((await box.json('report')).tests[0].objective).toBe(8);
  box.write('tasks/own/solver.sh', 'if');
  expect(await box.ratchet('pack', '--out', 'a.zip')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('the checker is used as it was'),
  });
});

it('ends a build that outlasts the run', async () => {
  const box = sandbox({ ...built(), 'tasks/own/make.sh': 'sleep 600' });
  expect((await box.run({ seconds: 0.1 })).badInputs).toEqual([
    expect.stringContaining('did not end in time'),
  ]);
});

itWithRedis('builds, tunes and compares on a worker, and names one that cannot build', async (context) => {
  const files = built('made-here', { arguments: ['{heat}'], parameters: { heat: { from: 1, to: 2 } } });
  const { url, box, elsewhere, coordinator, worker } = await cluster(files, context);
  elsewhere.writeAll({ ...files, broken: '' });
  const helper = worker({});
  const refused = coordinator();
  await says(refused, 'the build exited with code 9, saying: no compiler');
  await stop(refused);
  expect(takeLog(elsewhere)).toEqual(['build']);

  elsewhere.remove('broken');
  expect((await coordinator('--steps', '1e6').ended).code).toBe(0);
  const [row] = (await box.json('report')).tests;
  expect(takeLog(elsewhere).slice(0, 2)).toEqual(['build', `reader ${row.foundBy.parameters.heat}`]);
  const flags = ['--redis', url, '--threads', 0, '--seeds', 1, '--steps', 1];
  expect((await box.json('compare', 'own', 'heat=1', 'heat=2', ...flags)).tests[0].pairs).toEqual([[7, 7]]);
  expect(takeLog(elsewhere)).toEqual(['reader 1', 'reader 2']);
  expect(takeLog(box)).toEqual(['build']);
  await stop(helper);
});

it.for([
  ['a header outside the folder changes', 'true', '#include "../common/found.h"', [1, 0, 1]],
  ['it compiles a folder outside', 'cat ../common/*.h', '', [1, 0, 1]],
  ['a header cannot be found', 'true', '#include "elsewhere.h"', [1, 1, 1]],
  ['only the shell knows where its headers are', 'echo -I$HOME/lib', '', [1, 1, 1]],
])('builds again if %s', async ([, step, source, expected]) => {
  const files = built();
  const box = sandbox({ ...files, 'tasks/own/main.cpp': source, 'tasks/common/found.h': '' });
  box.write('tasks/own/make.sh', `${step}\n${files['tasks/own/make.sh']}`);
  const builds = async () => (
    await box.run({ steps: 1 }),
    takeLog(box).filter((line) => line === 'build').length
  );
  const counts = [await builds(), await builds()];
  box.write('tasks/common/found.h', '// edited');
  expect([...counts, await builds()]).toEqual(expected);
});

it('does not take a program that was once compiled by hand for a source', async () => {
  const files = withScripts(
    { mine: { script: 'sleep 0.05; tr -d "\\0" < "$(dirname "$0")/program"' } },
    { build: ['sh', '-c', 'printf "7\\0" > program'] },
  );
  const box = sandbox({ ...files, 'tasks/own/program': '8\0' });
  expect(await box.run({ seconds: 1.5 })).toMatchObject({ said: '', tests: [{ after: 7 }] });
});

it('does not wait for a build whose process was killed', async () => {
  const box = sandbox({ ...built(), 'tasks/own/make.sh': 'touch ../../building; sleep 600' });
  const killed = box.start('run');
  await eventually(() => box.has('building'));
  await stop(killed, 'SIGKILL');
  box.writeAll(built());
  expect(await box.run({ steps: 1 })).toMatchObject({ said: '', tests: [{ after: 7 }] });
});

it('takes a source that is saved during a build for a source, unlike one that the build makes', async () => {
  const box = sandbox(built());
  box.write('tasks/own/make.sh', 'touch made.h "$(printf sav%s.h ed)"');
  const registry = new Registry(box.root, { isForSolvers: true, warn: () => undefined });
  await registry.load('own');
  const { sources } = (await registry.loadAnother('own')).code;
  registry.close();
  expect([...sources.keys()].filter((file) => file.endsWith('.h'))).toEqual(['saved.h']);
});

it('keeps track of a file that has an absolute path, and does not pass it off as an earlier one', async () => {
  const box = sandbox({ ...built(), 'lib/far.h': '1' });
  box.write('tasks/own/main.cpp', `#include "${box.root}/lib/far.h"`);
  const registry = new Registry(box.root);
  const { sources } = (await registry.load('own')).code;
  expect((await registry.loadAnother('own', sources)).code.sources).toEqual(sources);
  box.write('lib/far.h', '2');
  await expect(registry.loadAnother('own', sources)).rejects.toThrow('../../lib/far.h by an absolute path');
  registry.close();
});

it('falls back on the checker that a run last used, not on the one that it began with', async () => {
  const checker = (score) => `echo "Score = ${score}"`;
  const box = sandbox({
    'inputs/own/a.in': '1',
    'tasks/own/checker.sh': checker(1),
    'tasks/own/task.json': JSON.stringify({
      goal: 'maximize',
      build: ['sh', '-c', 'sh -n checker.sh && cp checker.sh build'],
      solver: { command: ['sh', '-c', 'sleep 0.1; echo 1'] },
      checker: { command: ['sh', './build/checker.sh'], convention: 'atcoder' },
    }),
  });
  const running = box.start('run', '--threads', 1);
  await eventually(() => box.has('outputs/own/a.out'));
  box.write('tasks/own/checker.sh', checker(20));
  await says(running, 'judged differently');
  await eventually(() => box.read('scores/own/versions/index.json').includes('"number":2'));
  await stop(running);
  box.write('tasks/own/checker.sh', 'if');
  expect((await box.json('report')).tests[0].objective).toBe(20);
});

itWith('make')('builds again for a file that the Makefile does not list', async () => {
  const box = sandbox({
    ...built(),
    'tasks/own/make.sh': 'make',
    'tasks/own/Makefile': 'build/answer:\n\tcp answer $@\n',
  });
  await box.run({ steps: 1 });
  box.write('tasks/own/answer', '6\n');
  await box.run({ steps: 1 });
  expect(box.read('outputs/own/a.out')).toBe('6\n');
});

it('runs a list of commands in order, up to the first that fails', async () => {
  const step = (word, code) => ['sh', '-c', `echo ${word} | tee -a ../../log; exit ${code}`];
  const build = [step('one', 0), step('two', 3), step('three', 0)];
  const box = sandbox(withScripts({ mine: { script: 'echo 5' } }, { build }));
  expect((await box.run({ steps: 1 })).badInputs).toEqual([expect.stringMatching(/code 3, saying: two$/)]);
  expect(takeLog(box)).toEqual(['one', 'two']);
});
