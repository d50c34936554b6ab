import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { maxCutByHand } from '../../support/own-tasks.js';
import { ROOT, sandbox } from '../../support/sandbox.js';

/** A copy of the project with the manual's file and line added, compiled with its types checked. */
async function projectWithClimber() {
  const page = readFileSync(join(ROOT, 'docs/strategies.md'), 'utf8');
  const [file, line, ...more] = [...page.matchAll(/`(src\/\S+)`:\n\n```ts\n(.*?)```/gs)].map(
    ([, path, code]) => ({ path, code }),
  );
  expect([line.code.trim().split('\n').length, more]).toEqual([1, []]);
  const project = sandbox();
  for (const part of ['src', 'package.json', 'tsconfig.json'])
    cpSync(join(ROOT, part), project.path(part), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), project.path('node_modules'), 'junction');
  expect(project.has(file.path)).toBe(false);
  project.write(file.path, file.code);
  project.write(line.path, project.read(line.path) + line.code);
  const compiled = await project.spawn(process.execPath, ['node_modules/@typescript/native/bin/tsc']).ended;
  expect(compiled).toMatchObject({ code: 0, stdout: '' });
  return project;
}

it("runs the manual's hill climber alone, under --check-moves, and beside annealing", async () => {
  const cli = (await projectWithClimber()).path('dist/cli/main.js');
  const ratchet = (box, ...args) => box.spawn(process.execPath, [cli, ...args.map(String)]).ended;
  const run = (box, ...flags) => ratchet(box, 'run', '--threads', 1, '--seed', 1, ...flags);
  const rowOf = async (box) => JSON.parse((await ratchet(box, 'report', '--json')).stdout).tests[0];
  const notesIn = (box) => {
    let notes;
    JSON.parse(box.read('scores/own/sample.json'), (key, value) =>
      key === 'notes' ? (notes = value) : value,
    );
    return notes;
  };
  const files = maxCutByHand();

  const alone = sandbox(files);
  await run(alone, '--steps', 0);
  const first = await rowOf(alone);
  await run(alone, '--steps', 1e5, '--solver', 'climb');
  const climbed = await rowOf(alone);
  expect(climbed.objective).toBeGreaterThan(first.objective);
  expect(climbed).toMatchObject({
    foundBy: { solver: 'climb' },
    details: [{ move: 'flip', tried: climbed.steps }],
  });
  expect(climbed.fitted).toEqual({});
  // Merged, the count of two runs is more than either's.
  const climbs = notesIn(alone).memories.climb;
  await run(alone, '--steps', 1, '--solver', 'climb');
  expect([climbs > 1, notesIn(alone).memories.climb]).toEqual([true, climbs + 1]);

  const wrong = sandbox({
    ...files,
    'tasks/own/task.ts': files['tasks/own/task.ts'].replace('return gain;', 'return gain + 1;'),
  });
  const { stderr } = await run(wrong, '--steps', 1e4, '--solver', 'climb', '--check-moves');
  expect(stderr).toContain('the move "flip" gave a delta of');

  const both = sandbox(files);
  await run(both, '--steps', 1e6);
  const used = (await rowOf(both)).solvers.filter(({ slices }) => slices > 0);
  expect(used.map(({ solver }) => solver).sort()).toEqual(['climb', 'moves']);
  expect(notesIn(both).memories.climb).toBeGreaterThan(0);
  expect(notesIn(both).counts.restart + notesIn(both).counts.reheat).toBeGreaterThan(0);
}, 180_000);
