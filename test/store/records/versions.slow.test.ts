import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { source } from '../../../dist/index.js';
import { numberModule, scripted } from '../../support/own-tasks.js';
import { sandbox } from '../../support/sandbox.js';

function usageOf(box) {
  const paths = ['outputs', 'scores/own'].flatMap((folder) =>
    readdirSync(box.path(folder), { recursive: true }).map((name) => box.path(join(folder, name))),
  );
  return { files: paths.length, bytes: paths.reduce((sum, path) => sum + statSync(path).size, 0) };
}

/** Each version does better on `a`, and only the first does well on `b`. */
const answersOf = (edit) => [1000 - edit, edit === 1 ? 1 : 5];

it.for([
  [
    'a script',
    (a, b) => scripted({ solver: `read name; test $name = b && echo ${b} || echo ${a}` }),
    'solver.sh',
  ],
  [
    'a function in task.ts',
    (a, b) =>
      numberModule(
        `moves: undefined, firstAnswer: undefined, readInput: (_, text) => text, solvers: { mine: (text) => ({ value: text[0] === 'b' ? ${b} : ${a} }) }`,
      ),
    'task.ts',
  ],
])(
  'stops growing under edits of %s, and keeps the version that found an old answer',
  { timeout: 240_000 },
  async ([, filesOf, file]) => {
    const box = sandbox({ 'inputs/own/b.in': 'b\n' });
    const usage = [];
    for (let edit = 1; edit <= 50; edit++) {
      box.writeAll(filesOf(...answersOf(edit)));
      await box.run({ steps: 1 });
      usage[edit] = usageOf(box);
    }
    expect(box.read('outputs/own/a.out')).toBe('950\n');
    expect(usage[50].files).toBe(usage[25].files);
    // Each gain still adds a line to the history.
    expect(usage[50].bytes - usage[25].bytes).toBeLessThan(25 * 400);
    await source('own/b', { workspace: box.root, out: box.path('first') });
    expect(box.read(`first/${file}`)).toBe(filesOf(...answersOf(1))[`tasks/own/${file}`]);
  },
);
