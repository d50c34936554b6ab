import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Registry } from '../../dist/tasks/registry.js';
import { ROOT, sandbox } from '../support/sandbox.js';
import { isWindows } from '../support/tools.js';

const TASK = {
  'task.ts': `import { defineTask } from 'ratchet-opt';
import { exact } from './exact.js';
export default defineTask({
  goal: 'minimize',
  readInput: () => null,
  readAnswer: () => [],
  writeAnswer: () => '',
  judge: () => 0,
  firstAnswer: () => [],
  moves: () => ({}),
  solvers: { exact, inline: { parameters: { depth: [1, 2] }, solve: (): number[] => [2] } },
});
`,
  'exact.ts': 'export const exact = (): number[] => [1];\n',
  'task.json': JSON.stringify({
    solver: { command: ['python3', './main.py', './lib', './absent'] },
    solvers: { built: { command: ['./build/mine', '{heat}'], parameters: { heat: { from: 1, to: 2 } } } },
  }),
  'main.py': 'import helper # größer\r\n',
  'lib/helper.py': 'TABLE = "table.txt"\n',
  'table.txt': '1 2 3\n',
  'build/mine': '\0main.py',
  'build/.ratchet-stamp': JSON.stringify({ builtFrom: null, made: ['made.txt'] }),
  'made.txt': 'by the build',
  '.hidden': 'from the version',
};

async function codeOf(files) {
  const box = sandbox(
    Object.fromEntries(Object.entries(files).map(([file, text]) => [`tasks/own/${file}`, text])),
  );
  return (await new Registry(box.root).load('own')).code;
}

/** The parts whose fingerprints an edit changes. */
async function changedBy(files, edit) {
  const [before, after] = [await codeOf(files), await codeOf({ ...files, ...edit })].map(
    ({ rules, solvers }) => ({ rules, ...solvers }),
  );
  return Object.keys(before)
    .filter((part) => before[part] !== after[part])
    .join(' ');
}

// A workspace that release 0.2.0 saved keeps its paused coolings and its trials only if this is the same.
it("gives a task's folder the fingerprint that release 0.2.0 gave it", async () => {
  expect((await codeOf(TASK)).folder).toBe('90ddd3f9683eb211');
});

describe('a module', () => {
  const MODULE = {
    'task.ts': `import { defineTask } from 'ratchet-opt';
import { LIMIT } from '../../lib/rules.js';
import { exact } from './exact.js';
const STEP = 1;
const costOf = (value: number) => value % LIMIT;
export default defineTask({
  goal: 'minimize',
  readInput: () => null,
  readAnswer: () => 0,
  writeAnswer: () => '',
  judge: (_, value) => costOf(value),
  firstAnswer: () => 5,
  moves: () => ({ down: { delta: () => -STEP, apply() {} } }),
  solvers: { exact, inline: () => 2 },
});`,
    'exact.ts': "import { open } from 'node:fs';\nexport const exact = () => String(open) && 'table.json';",
    'table.json': '[1]',
    '../../lib/rules.ts': 'export const LIMIT = 9;',
  };
  const inTask = (from, to) => ({ 'task.ts': MODULE['task.ts'].replace(from, to) });

  it.each([
    ['a comment and the layout', inTask('  judge:', '  // Lower is better.\n    judge :'), ''],
    ['a picture', inTask('  judge:', '  draw: () => [],\n  judge:'), ''],
    ['another solver', inTask('exact, inline', 'exact, more: () => 3, inline'), ''],
    ['a constant of the moves', inTask('STEP = 1', 'STEP = 2'), 'moves'],
    ['a function in task.ts', inTask('() => 2', '() => 1'), 'inline'],
    ['a function in its own file', { 'exact.ts': `${MODULE['exact.ts']} // more` }, 'exact'],
    ['a table that a function reads', { 'table.json': '[2]' }, 'exact'],
    ["the judge's helper", inTask('value % LIMIT', 'LIMIT'), 'rules moves exact inline'],
    [
      'a module outside the folder',
      { '../../lib/rules.ts': 'export const LIMIT = 8;' },
      'rules moves exact inline',
    ],
  ])('an edit to %s', async (_, edit, parts) => {
    expect(await changedBy(MODULE, edit)).toBe(parts);
  });

  it('a move to another folder', async () => {
    const source = MODULE['task.ts'].replace(
      'value % LIMIT',
      '[import.meta.url, import.meta.dirname].length',
    );
    const rulesIn = async (folder) => {
      const box = sandbox({ [`${folder}/lib/rules.ts`]: '', [`${folder}/tasks/own/task.ts`]: source });
      box.write(`${folder}/tasks/own/exact.ts`, MODULE['exact.ts']);
      return (await new Registry(box.path(folder)).load('own')).code.rules;
    };
    expect(await rulesIn('my contest')).toBe(await rulesIn('plain'));
  });
});

describe('a model', () => {
  const modelWith = (members) => `import { defineModel, subset } from 'ratchet-opt';
const WEIGHT = 1;
export default defineModel({
  goal: 'minimize',
  readInput: () => 'input',
  readAnswer: () => [],
  writeAnswer: () => '',
  shape: () => subset(4),
  model: (_, has, model) => model.add('cost', 4, (item) => WEIGHT * has(item)),
  firstAnswer: () => [0, 0, 0, 0],
  solvers: { inline: () => [] },
  ${members}
});`;
  const [PLAIN, DECODED] = ['', "decode: () => ['decoded'], judge: () => 7,"].map(modelWith);

  async function changedIn(code, from, to) {
    const edited = code.replace(from, to);
    const [before, after] = [await codeOf({ 'task.ts': code }), await codeOf({ 'task.ts': edited })];
    const parts = ['rules', 'search'].filter((part) => before[part] !== after[part]);
    return [...parts, ...(before.solvers.inline === after.solvers.inline ? [] : ['inline'])].join(' ');
  }
  const ALL = 'rules search inline';

  it.each([
    ['its shape', 'subset(4)', 'subset(5)', ALL, 'search'],
    ['a term', "'cost', 4", "'cost', 3", ALL, 'search'],
    ["a term's constant", 'WEIGHT = 1', 'WEIGHT = 2', ALL, 'search'],
    ['its reading', "'input'", "'other'", ALL, ALL],
    ['its first answer', '0, 0]', '0, 1]', 'search', 'search'],
    ['a solver', 'inline: () => []', 'inline: () => [1]', 'inline', 'inline'],
    ['a picture', '  shape:', '  draw: () => [],\n  shape:', '', ''],
    ['its decoder', "'decoded'", "'other'", '', 'search'],
    ['its judge', '=> 7', '=> 8', '', ALL],
  ])('an edit to %s, without and with a decoder', async (_, from, to, ...parts) => {
    expect([await changedIn(PLAIN, from, to), await changedIn(DECODED, from, to)]).toEqual(parts);
  });
});

describe('programs', () => {
  const settings = (more = {}) =>
    JSON.stringify({
      goal: 'minimize',
      build: ['./build.sh'],
      checker: { command: ['./build/checker'], convention: 'atcoder' },
      solvers: { compiled: { command: ['./build/solver'] }, script: { command: ['python3', './main.py'] } },
      ...more,
    });
  const PROGRAMS = {
    'task.json': settings(),
    'build.sh': 'for one in solver checker; do g++ -I../library -o build/$one $one.cpp; done',
    'solver.cpp': '#include "shared.h"\n#include <heap.h>\n#include "../common/outer.h"',
    'checker.cpp': '#include "shared.h"',
    'shared.h': '',
    '../library/heap.h': '',
    '../library/unused.h': '',
    '../common/outer.h': '#include "inner.h"',
    '../common/inner.h': '',
    'main.py':
      "from lib import go\ngo(open('table.json'), open('../common/weights.dat'), open('calls.txt', 'a'))\n",
    'lib/__init__.py': 'def go(): pass',
    'table.json': '[1]',
    '../common/weights.dat': '',
    'calls.txt': '',
    'venv/pyvenv.cfg': '',
  };

  it.each([
    ['solver.cpp', 'compiled'],
    ['checker.cpp', 'rules'],
    ['shared.h', 'rules compiled'],
    ['build.sh', 'rules compiled'],
    ['../library/heap.h', 'compiled'],
    ['../library/unused.h', ''],
    ['../common/inner.h', 'compiled'],
    ['main.py', 'script'],
    ['lib/__init__.py', 'script'],
    ['table.json', 'script'],
    ['../common/weights.dat', 'script'],
    ['calls.txt', ''],
    ['notes.md', ''],
    ['venv/site-packages/lib.py', ''],
  ])('an edit to %s', async (file, parts) => {
    expect(await changedBy(PROGRAMS, { [file]: `${PROGRAMS[file] ?? ''}\n1` })).toBe(parts);
  });

  it('an edit to the goal, or to the line ends', async () => {
    expect(await changedBy(PROGRAMS, { 'task.json': settings({ goal: 'maximize' }) })).toBe('rules');
    expect(await changedBy(PROGRAMS, { 'main.py': PROGRAMS['main.py'].replaceAll('\n', '\r\n') })).toBe('');
  });
});

describe('a Python module outside the folder is among the sources', () => {
  const settings = JSON.stringify({
    goal: 'minimize',
    checker: { command: ['judge'], convention: 'atcoder' },
    solver: { command: ['python3', './main.py'] },
  });
  const files = { 'tasks/own/task.json': settings, 'lib/helper.py': '', 'lib/unused.py': '' };
  const outsideOf = async (box) =>
    [...(await new Registry(box.root).load('own')).code.sources.keys()].filter((file) =>
      file.startsWith('..'),
    );

  it.each([
    "'ROOT/lib'",
    "os.path.join(os.path.dirname(__file__), '..', '..', 'lib')",
    'str(Path(__file__).parents[2] / "lib")',
  ])('if sys.path gets %s', async (path) => {
    const box = sandbox(files);
    box.write('tasks/own/main.py', `sys.path.append(${path.replace('ROOT', box.root)})\nimport helper`);
    expect(await outsideOf(box)).toEqual(['../../lib/helper.py']);
  });

  // On Windows, the repository may be on another drive than the temporary folder.
  it('if it lies far from the workspace, and a copy of the task still finds it', async () => {
    const box = sandbox(files);
    const far = mkdtempSync(join(ROOT, 'node_modules/ratchet-test-'));
    onTestFinished(() => rmSync(far, { recursive: true }));
    writeFileSync(join(far, 'distant.py'), '');
    box.write('tasks/own/main.py', `sys.path.append(${JSON.stringify(far)})\nimport distant`);
    const registry = new Registry(box.root);
    const { sources } = (await registry.load('own')).code;
    expect([...sources.keys()]).toContainEqual(expect.stringMatching(/\/distant\.py$/));
    expect((await registry.loadAnother('own', sources)).code.sources).toEqual(sources);
    registry.close();
  });

  it('if it lies beside the target of a link', async ({ skip }) => {
    // Portable: only this test of the group needs a link.
    skip(isWindows, 'it needs POSIX links and permissions');
    const box = sandbox({ ...files, 'lib/main.py': 'import helper' });
    symlinkSync('../../lib/main.py', `${box.root}/tasks/own/main.py`);
    expect(await outsideOf(box)).toEqual(['../../lib/helper.py']);
    const registry = new Registry(box.root);
    const { sources } = (await registry.load('own')).code;
    box.writeAll({ 'lib/main.py': '', 'lib/helper.py': 'edited = True' });
    expect((await registry.loadAnother('own', sources)).code.sources).toEqual(sources);
    registry.close();
  });
});
