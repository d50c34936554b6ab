import { expect, it } from 'vitest';
import { maxCutByHand, numberModule } from '../../support/own-tasks.js';
import { eventually, sandbox } from '../../support/sandbox.js';

const MAX_CUT = maxCutByHand();
const stepping = (move) =>
  numberModule(`firstAnswer: () => ({ value: 500 }), moves: (_, answer) => ({ step: { ${move} } })`);
const DOWN = 'if (answer.value === 0) return NaN; answer.value--;';

it('repeats a run in steps on any number of threads, and reports what it fitted', async () => {
  const results = [];
  for (const threads of [1, 2]) {
    const box = sandbox(MAX_CUT);
    await box.run({ steps: 2.5e6, seed: 7, threads });
    const [{ fitted, details }] = (await box.json('report')).tests;
    results.push({ fitted, details, answer: box.read('outputs/own/sample.out') });
    if (threads === 1) expect((await box.ratchet('report')).stdout).toMatch(/^hot +[\d.]+\ncold +[\d.]+$/m);
  }
  expect(results[0].fitted.hot).toBeGreaterThan(results[0].fitted.cold);
  expect(results[1]).toEqual(results[0]);
});

it('saves a cooling on Ctrl-C, and the next run finishes it', async () => {
  const counting = `moves: (_, answer, random) => ({ none: { delta: () => (++calls === 1e6 && console.error('busy'), NaN), apply() {} } })`;
  const files = numberModule(counting);
  const box = sandbox({ ...files, 'tasks/own/task.ts': `let calls = 0;\n${files['tasks/own/task.ts']}` });
  const run = box.start('run', '--steps', 1e12);
  await eventually(() => run.stderr.includes('busy'));
  run.child.kill('SIGINT');
  expect((await run.ended).code).toBe(130);
  expect((await box.json('report')).tests[0].fitted).toMatchObject({ paused: 1, reheated: 0 });
  await box.run({ steps: 1000 });
  expect((await box.json('report')).tests[0].fitted).toMatchObject({ paused: 0, reheated: 1 });
});

it('prepares tables for a search, and not for check or report', async () => {
  const box = sandbox(
    numberModule(`prepare: () => (console.error('prepared'), { start: 3 }),
      firstAnswer: (_, __, { start }) => ({ value: start })`),
  );
  box.write('outputs/own/a.out', '4\n');
  const said = async (...args) => (await box.ratchet(...args)).stderr;
  expect(await said('report')).not.toContain('prepared');
  expect(await said('check', 'own', 'inputs/own/a.in', 'outputs/own/a.out')).not.toContain('prepared');
  expect((await said('run', '--steps', 3e6)).match(/prepared/g)).toHaveLength(1);
  expect(await box.objectives()).toEqual([3]);
});

it('says how often each move was checked, and warns of one that never ran', async () => {
  const box = sandbox(
    numberModule(`moves: (_, answer) => ({
      down: { delta: () => (answer.value > 0 ? -1 : NaN), apply: () => answer.value-- },
      never: { delta: () => NaN, apply() {} },
    })`),
  );
  const { code, stderr } = await box.ratchet('run', '--steps', 500, '--check-moves');
  expect(code).toBe(0);
  const [{ accepted }] = (await box.json('report')).tests[0].details;
  expect(stderr).toContain(`checked the move "down" of own ${accepted} times`);
  expect(stderr).toContain('the move "never" of own never ran');
  expect(stderr).not.toMatch(/"down" of own never|checked the move "never"/);
});

it.each([
  [
    'moves: undefined, solvers: { one: () => ({ value: 1 }) }',
    /^--check-moves does nothing for own: it has no moves/,
  ],
  [
    'moves: () => null.fault',
    /the moves of own failed or never ran, so --check-moves cannot vouch for them$/,
  ],
])('--check-moves says why it checked nothing with `%s`', async (members, message) => {
  expect((await sandbox(numberModule(members)).run({ steps: 500, checkMoves: true })).said).toMatch(message);
});

it('takes a first look and searches on from a saved answer, where no first answer can be made', async () => {
  const box = sandbox(
    numberModule(`firstAnswer: () => null.fault,
      moves: (_, answer) => ({ down: { delta: () => (answer.value > 0 ? -1 : NaN), apply: () => answer.value-- } })`),
  );
  box.write('outputs/own/a.out', '40\n');
  expect(await box.run({ steps: 1e5 })).toMatchObject({ failures: [], tests: [{ after: 0 }] });
});

it.each([
  [
    `make() { ${DOWN} return -2; }, undo: () => answer.value++`,
    'returned -2, but the objective went from 500 to 499',
  ],
  ['make() { answer.value++; }, undo() {}', 'did not undo its change'],
  ['make() { answer.value++; return NaN; }, undo() {}', 'changed the answer, but returned NaN'],
  ['make() {}', 'needs the functions delta and apply, or make and undo'],
])('--check-moves names the fault of `%s`', async (move, message) => {
  const { said } = await sandbox(stepping(move)).run({ steps: 500, checkMoves: true });
  expect(said).toContain(`the move "step" ${message}`);
});

it("draws a shape's first answer until it is valid, and says what to do if none is", async () => {
  const withLimit = (limit) =>
    numberModule(`firstAnswer: undefined,
      shape: () => ({ first: (random) => ({ value: 1 + random.below(10) }), moves: () => ({}) }),
      judge(_, { value }) {
        if (value > ${limit}) throw new (require('ratchet-opt').InvalidAnswer)('heavy', 'too heavy');
        return value;
      }`);
  const lucky = sandbox(withLimit(1));
  expect((await lucky.run({ steps: 1e5 })).said).toBe('');
  expect(await lucky.objectives()).toEqual([1]);
  expect((await sandbox(withLimit(0)).run({ steps: 0 })).said).toMatch(
    /\(too heavy\): .* firstAnswer .* guide/,
  );
});
