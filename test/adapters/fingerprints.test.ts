import { expect, it } from 'vitest';
import { Registry } from '../../dist/tasks/registry.js';
import { sandbox } from '../support/sandbox.js';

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

// Workspaces store these, and drop their paused coolings and their trials if they differ.
it('gives a task and its solvers the versions that release 0.2.0 gave them', async () => {
  const box = sandbox();
  for (const [file, text] of Object.entries(TASK)) box.write(`tasks/own/${file}`, text);
  const task = await new Registry(box.root).load('own');
  const versions = task.solvers.map((solver) => [solver.name, task.versionOfSolver(solver)]);
  expect({ task: task.version, ...Object.fromEntries(versions) }).toEqual({
    task: '90ddd3f9683eb211',
    moves: '388df93fc6ff7285',
    exact: 'c18c91c754037dec',
    inline: '69da6764362fd227',
    solver: '1bac075180242b38',
    built: '5c3811ec3a0e70a4',
  });
});
