import { expect, it } from 'vitest';
import { report } from '../../dist/index.js';
import { numberModule, scripted, takeLog, withScripts } from '../support/own-tasks.js';
import { sandbox } from '../support/sandbox.js';

const rowsOf = async (box) => (await report({ workspace: box.root })).tests;
const COUNT_DOWN = { script: 'read best < "$1"; echo $((${best:-1000} - 1))', arguments: ['{best}'] };

it('lets moves, a function and a program build on one answer, and says who found it', async () => {
  // Each can only take the answer one step of the way from 5 to 2.
  const members = `firstAnswer: () => ({ value: 5 }),
    moves: (_, answer) => ({ down: { delta: () => (answer.value === 5 ? -1 : NaN), apply() { answer.value--; } } }),
    solvers: { halve: (_, { best }) => (best.value === 4 ? { value: 3 } : undefined) }`;
  const last = { script: 'read best < "$1"; [ "$best" != 3 ] || echo 2', arguments: ['{best}', '{seed}'] };
  const box = sandbox(withScripts({ last }, { members }));
  expect(await box.run({ steps: 1e6 })).toMatchObject({ said: '', failures: [] });
  const [row] = await rowsOf(box);
  expect(row).toMatchObject({ objective: 2, foundBy: { solver: 'last', parameters: {} } });
  expect(row.seed).toBe(takeLog(box)[0].split(' ')[2]);
  expect(row.solvers).toMatchObject(
    ['moves', 'halve', 'last'].map((solver) => ({ solver, gains: 1, objectiveGain: 1 })),
  );
  expect((await box.ratchet('report')).stdout).toMatch(/found by\n.* last\n[^]*^halve +0 .* 1 +1$/m);
  expect((await box.ratchet('report', '--csv')).stdout).toMatch(
    /"solver","parameters","seed",.*\n.*"last","","\d+",/,
  );

  box.write('outputs/own/a.out', '1\n');
  expect(await rowsOf(box)).toMatchObject([{ objective: 1, foundBy: null, seed: null }]);
});

it('runs a once solver again only when it, what it imports or the input changes, or its answer is lost', async () => {
  const exact = { script: '. "$(dirname "$0")/library.sh"; echo $ANSWER', once: true };
  const box = sandbox({
    ...withScripts({ exact, other: { script: 'echo 9', once: true } }),
    'tasks/own/library.sh': 'ANSWER=7',
  });
  const runs = async () => {
    expect(await box.run()).toMatchObject({ ending: 'done', failures: [] });
    return takeLog(box);
  };
  expect(await runs()).toEqual(['exact', 'other']);
  expect(await runs()).toEqual([]);
  box.writeAll(
    withScripts({ exact, other: { script: 'echo 8', once: true }, more: { script: '', once: true } }),
  );
  expect(await runs()).toEqual(['other', 'more']);
  box.write('tasks/own/library.sh', 'ANSWER=6');
  expect(await runs()).toEqual(['exact']);
  box.write('inputs/own/a.in', 'another\n');
  expect(await runs()).toEqual(['exact', 'other', 'more']);
  box.remove('outputs/own');
  // Both have run before, so their order follows the time that each took.
  expect((await runs()).sort()).toEqual(['exact', 'other']);
  expect(box.read('outputs/own/a.out')).toBe('6\n');
});

it('tells an edit of a function in its own file from an edit of task.ts', async () => {
  const module = (more) => {
    const files = numberModule(`moves: undefined, solvers: { exact: { once: true, solve: exact }, ${more} }`);
    return {
      ...files,
      'tasks/own/task.ts': `import { exact } from './exact.js';\n${files['tasks/own/task.ts']}`,
    };
  };
  const exactWith = (value) => `const VALUE = ${value};\nexport const exact = () => ({ value: VALUE });\n`;
  const box = sandbox({ ...module(''), 'tasks/own/exact.ts': exactWith(4) });
  const slices = async () => (await box.run({ steps: 1 }), (await rowsOf(box))[0].solvers[0].slices);
  expect(await slices()).toBe(1);
  box.writeAll(module('other: () => undefined'));
  expect(await slices()).toBe(1);
  box.write('tasks/own/exact.ts', exactWith(3));
  await box.run({ steps: 1e6 });
  expect(box.read('outputs/own/a.out')).toBe('3\n');
});

it('keeps the best that a function offers, though it then returns a worse answer', async () => {
  const mine = `{ once: true, solve(_, { offer }) {
    const answer = { value: 3 }; offer(answer); answer.value = 4; offer(answer); return answer; } }`;
  const box = sandbox(numberModule(`moves: undefined, solvers: { mine: ${mine} }`));
  expect((await box.run()).said).not.toContain('the function threw');
  expect(box.read('outputs/own/a.out')).toBe('3\n');
});

it('goes on with the other solvers when one is broken', async () => {
  const box = sandbox(withScripts({ broken: { script: 'echo oops >&2; exit 3' }, sound: COUNT_DOWN }));
  const { said, failures } = await box.run({ steps: 2e6 });
  expect(said).toMatch(
    /own\/a, broken: a slice failed: \S+task\.json: no answer: the solver exited with code 3, saying: oops/,
  );
  expect(failures).toEqual([]);
  expect((await rowsOf(box))[0].objective).toBeLessThan(997);
  expect((await box.ratchet('report', 'own/a')).stdout).toContain("broken's last slice failed");
});

it('takes named solvers under a checker too', async () => {
  const files = scripted({});
  const { solver, ...settings } = JSON.parse(files['tasks/own/task.json']);
  const solvers = { five: { ...solver, once: true }, four: { command: ['echo', '4'], once: true } };
  const box = sandbox({ ...files, 'tasks/own/task.json': JSON.stringify({ ...settings, solvers }) });
  await box.run();
  expect(await rowsOf(box)).toMatchObject([{ objective: 4, foundBy: { solver: 'four' } }]);
});

it("leaves alone a task.json that is only the module's data", async () => {
  const box = sandbox({ ...numberModule(), 'tasks/own/task.json': '[1, 2]' });
  expect(await box.run({ steps: 1 })).toMatchObject({ said: '', badInputs: [] });
});

it.each([
  [
    { heat: { from: 0, to: 1, log: true } },
    '{heat}',
    /line \d+: solvers\.a\.parameters\.heat: a logarithmic range/,
  ],
  [{ heat: { from: 2, to: 1 } }, '{heat}', /2 is above 1/],
  [{ heat: { from: 1, to: 2, step: 1 } }, '{heat}', /no "step"/],
  [{ heat: { from: 0.5, to: 2, integer: true } }, '{heat}', /must be whole/],
  [{ heat: [] }, '{heat}', /a choice at least/],
  [{ heat: [1] }, '{seed}', /the command has no \{heat\}/],
  [{ heat: [1] }, '{haet}', /the placeholders here are .*\{heat\}/],
  [{ seed: [1] }, '{seed}', /Ratchet's own/],
])('refuses the parameters %j with %s', async (parameters, word, message) => {
  const box = sandbox(withScripts({ a: { script: '', arguments: [word], parameters } }));
  expect((await report({ workspace: box.root })).badInputs[0]).toMatch(message);
});
