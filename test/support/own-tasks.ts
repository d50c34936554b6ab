import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './sandbox.js';

/** An example's files, as the task `own` of a workspace. */
export function example(name) {
  const folder = join(ROOT, 'examples', name);
  return Object.fromEntries(
    readdirSync(folder).map((file) => [
      `${file.endsWith('.in') ? 'inputs' : 'tasks'}/own/${file}`,
      readFileSync(join(folder, file), 'utf8'),
    ]),
  );
}

/** Max-cut with its judge and its move written by hand, on the example's sample. */
export const maxCutByHand = () => ({
  ...example('maxcut'),
  'tasks/own/task.ts': readFileSync(join(ROOT, 'test/fixtures/maxcut-by-hand/task.ts'), 'utf8'),
});

/** `runner` runs the two scripts, whose files have the given ending. */
function programs(runner, ending, { solver, checker, ...config }) {
  const task = {
    goal: config.goal ?? 'minimize',
    maxScore: config.maxScore,
    solver: {
      command: [runner, `./solver.${ending}`, ...(config.arguments ?? [])],
      minSeconds: 0.01,
      graceSeconds: 20,
      ...config.limits,
    },
    checker: {
      command: [runner, `./checker.${ending}`],
      convention: config.convention ?? 'testlib',
      ...config.checking,
    },
  };
  return {
    'tasks/own/task.json': JSON.stringify(task, null, 2),
    [`tasks/own/solver.${ending}`]: solver,
    [`tasks/own/checker.${ending}`]: checker,
    'inputs/own/a.in': 'the input\n',
  };
}

/** A task whose solver and checker are shell scripts. By default an answer is a number, and its own objective. */
export function scripted({
  solver = 'echo 5',
  checker = 'echo "points $(cat "$2")" >&2; exit 7',
  ...config
}) {
  return programs('sh', 'sh', { solver, checker, ...config });
}

const PRELUDE = `const fs = require('node:fs');
const args = process.argv.slice(2);
const read = (path) => fs.readFileSync(path, 'utf8').trim();
const points = (value) => { console.error('points', String(value)); process.exitCode = 7; };
`;

/** The same in JavaScript, which is slower to start but also runs on Windows. The scripts can use `PRELUDE`. */
export function inNode({ solver = "console.log('5')", checker = 'points(read(args[1]))', ...config }) {
  return programs('node', 'cjs', { solver: PRELUDE + solver, checker: PRELUDE + checker, ...config });
}

/** A task.ts whose answer is a number, and its own objective. `members` replace those of the same name. */
export function numberModule(members = '') {
  const source = `import { defineTask } from 'ratchet-opt';
const forever = () => { for (;;); };
const plain = {
  goal: 'minimize',
  readInput: () => null,
  readAnswer: (_, reader) => ({ value: reader.integer('the answer', 0, 1e9) }),
  writeAnswer: (_, { value }) => value + '\\n',
  judge: (_, { value }) => value,
  firstAnswer: () => ({ value: 5 }),
  moves: () => ({ none: { delta: () => NaN, apply() {} } }),
};
export default defineTask({ ...plain, ${members} });
`;
  return { 'tasks/own/task.ts': source, 'inputs/own/a.in': 'the input\n' };
}

/** A model that picks two or more of four items, which cost 1 to 4. `more` adds to its terms and rules. */
export function pickingModel(more = '') {
  const source = `import { defineModel, subset } from 'ratchet-opt';
export default defineModel({
  goal: 'minimize',
  readInput: () => null,
  readAnswer: (_, reader) => Uint8Array.from(reader.integers(4, 'a flag', 0, 1)),
  writeAnswer: (_, flags) => flags.join(' ') + '\\n',
  shape: () => subset(4),
  model(_, has, model) {
    model.add('cost', 4, (item) => (item + 1) * has(item));
    model.atLeast('two', 1, () => has(0) + has(1) + has(2) + has(3), 2);
    ${more}
  },
});
`;
  return { 'tasks/own/task.ts': source, 'inputs/own/a.in': 'the input\n' };
}

/** The rules of `numberModule` with no moves, and a shell script for each solver. Every script logs its arguments. */
export function withScripts(solvers, { members = '', ...settings } = {}) {
  const entries = Object.entries(solvers).map(([name, { script, arguments: given = [], ...rest }]) => ({
    name,
    script: `echo "${name} $*" >> "$(dirname "$0")/../../log"\n${script}\n`,
    settings: { command: ['sh', `./${name}.sh`, ...given], minSeconds: 0.01, graceSeconds: 20, ...rest },
  }));
  const named = Object.fromEntries(entries.map((entry) => [entry.name, entry.settings]));
  return {
    ...numberModule(`firstAnswer: undefined, moves: undefined, ${members}`),
    'tasks/own/task.json': JSON.stringify({ ...settings, solvers: named }, null, 2),
    ...Object.fromEntries(entries.map(({ name, script }) => [`tasks/own/${name}.sh`, script])),
  };
}

/** The lines that `withScripts` solvers have logged since the last call. */
export function takeLog(box) {
  const lines = box.has('log') ? box.read('log').trim().split(/ ?\n/) : [];
  if (box.has('log')) box.remove('log');
  return lines;
}

/** A solver that improves on the best answer by one, each time. */
export const COUNTING_DOWN = {
  solver: 'read best < "$1"; echo $((${best:-1000} - 1))',
  arguments: ['{best}'],
};

/** The same for `inNode`. */
export const COUNTING_DOWN_IN_NODE = {
  solver: 'console.log(String((read(args[0]) || 1000) - 1))',
  arguments: ['{best}'],
};
