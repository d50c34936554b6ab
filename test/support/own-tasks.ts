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

/** A task whose solver and checker are shell scripts. By default an answer is a number, and its own objective. */
export function scripted({
  solver = 'echo 5',
  checker = 'echo "points $(cat "$2")" >&2; exit 7',
  ...config
}) {
  const task = {
    goal: config.goal ?? 'minimize',
    maxScore: config.maxScore,
    solver: {
      command: ['sh', './solver.sh', ...(config.arguments ?? [])],
      minSeconds: 0.01,
      graceSeconds: 20,
      ...config.limits,
    },
    checker: {
      command: ['sh', './checker.sh'],
      convention: config.convention ?? 'testlib',
      ...config.checking,
    },
  };
  return {
    'tasks/own/task.json': JSON.stringify(task, null, 2),
    'tasks/own/solver.sh': solver,
    'tasks/own/checker.sh': checker,
    'inputs/own/a.in': 'the input\n',
  };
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

/** A solver that improves on the best answer by one, each time. */
export const COUNTING_DOWN = {
  solver: 'read best < "$1"; echo $((${best:-1000} - 1))',
  arguments: ['{best}'],
};
