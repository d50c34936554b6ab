import { expect, it } from 'vitest';
import { compare, report } from '../../dist/index.js';
import { numberModule, scripted, takeLog, withScripts } from '../support/own-tasks.js';
import { eventually, sandbox, stop } from '../support/sandbox.js';

const STEPS = { steps: 1e5, seed: 1 };
const inputs = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`inputs/own/${index}.in`, `${index}\n`]));
const noisy = (answer) =>
  numberModule(`firstAnswer: undefined, moves: undefined,
    solvers: { guess: (_, { random }) => ({ value: ${answer} }) }`);
const reportOf = (box, options) => report({ workspace: box.root, ...options });
const compareIn = (box, sides, options) =>
  compare('own', sides, { workspace: box.root, threads: 1, ...STEPS, ...options });
const recordOf = (box) => JSON.parse(box.read('scores/own/a.json')).tests[0].record;

it('tells a worse edit, a better one and noise apart, in exact pairs', async () => {
  const box = sandbox({ ...noisy('100 + random.below(50)'), ...inputs(11) });
  expect((await box.run(STEPS)).edits).toEqual([]);
  expect(recordOf(box).slices).toBe(1);

  box.writeAll(noisy('103 + random.below(50)'));
  expect((await reportOf(box)).edits).toMatchObject([{ version: null, previous: 1, verdict: 'no pairs' }]);
  const { edits, said } = await box.run(STEPS);
  const line = 'own: guess@2 is worse than guess@1: 0 tests won, 12 lost, total +36 (beyond noise: 12 pairs';
  expect(said).toContain(line);
  expect(edits).toMatchObject([{ verdict: 'worse', lost: 12, objectiveChange: 36 }]);
  expect((await reportOf(box, { html: box.path('page.html') })).edits).toEqual(edits);
  expect(box.read('page.html')).toContain(line);
  expect((await box.ratchet('report')).stdout).toContain('guess@2 is worse than guess@1');
  expect(await box.run(STEPS)).toMatchObject({ edits: [], said: '' });

  box.writeAll(noisy('102 + random.below(50)'));
  expect((await box.run(STEPS)).edits).toMatchObject([
    { verdict: 'better', previous: 2, objectiveChange: -12 },
  ]);
  box.writeAll(noisy('151 - random.below(50)'));
  expect((await box.run(STEPS)).edits).toMatchObject([{ verdict: 'within noise', version: 4 }]);
});

it('passes over a version that only crashed, follows a return to an old one, and keeps few', async () => {
  const box = sandbox(scripted({ solver: 'echo 5' }));
  const after = async (solver) => {
    box.write('tasks/own/solver.sh', solver);
    return (await box.run(STEPS)).edits[0];
  };
  await box.run(STEPS);
  expect(await after('exit 3')).toMatchObject({ lost: 1, failures: [0, 1], verdict: 'too few pairs' });
  expect(await after('echo 7')).toMatchObject({ version: 3, previous: 1, objectiveChange: 2 });
  expect(await after('echo 5')).toMatchObject({ version: 1, previous: 3, objectiveChange: -2 });
  expect(await after('echo 5 # again')).toMatchObject({ version: 4, previous: 1, verdict: 'same' });
  for (const value of [10, 11, 12]) await after(`echo ${value}`);
  expect(recordOf(box).solvers[0].versions).toHaveLength(4);

  box.write('tasks/own/checker.sh', 'echo "points 1$(cat "$2")" >&2; exit 7');
  await box.run(STEPS);
  expect((await reportOf(box)).edits).toEqual([]);
});

it('compares the one result of a `once` solver as it is', async () => {
  const box = sandbox(withScripts({ exact: { script: 'echo 9', once: true } }));
  await box.run(STEPS);
  box.writeAll(withScripts({ exact: { script: 'echo 12', once: true } }));
  expect((await box.run(STEPS)).said).toContain(
    'exact@2 is worse than exact@1: 0 tests won, 1 lost, total +3',
  );
  expect(takeLog(box)).toHaveLength(2);
});

it('gathers results in a timed run, and gives the verdict on an edit while it runs', async () => {
  const counting = (step) => `read best < "$2"; echo $((\${best:-$((1000 + $1 % 100))} - ${step}))`;
  const box = sandbox(scripted({ solver: counting(1), arguments: ['{seed}', '{best}'] }));
  const live = box.start('run');
  await eventually(
    () => box.has('scores/own/a.json') && recordOf(box).solvers?.[0].versions[0].samples.length === 12,
  );
  box.write('tasks/own/solver.sh', counting(5));
  const line = 'solver@2 is better than solver@1: 1 test won, 0 lost, total -4';
  await eventually(() => live.stderr.includes(line));
  expect((await stop(live)).stdout).toContain(line);
});

it('keeps the results of a solver that uses neither seed nor best answer, on a test that was searched', async () => {
  const fixed = (value) =>
    numberModule(`firstAnswer: undefined, moves: undefined, solvers: { fixed: () => ({ value: ${value} }) }`);
  const box = sandbox({ ...fixed(5), 'outputs/own/a.out': '3\n' });
  await box.run(STEPS);
  box.writeAll(fixed(8));
  expect((await box.run(STEPS)).edits).toMatchObject([{ lost: 1, objectiveChange: 3 }]);
});

it('gathers enough results of moves in a short run, but not from their first slice', async () => {
  const box = sandbox(numberModule());
  await box.run({ seconds: 6, threads: 1 });
  const { samples } = recordOf(box).solvers[0].versions[0];
  expect(samples.length).toBeGreaterThanOrEqual(7);
  expect(new Set(samples.map(({ limit }) => limit.seconds))).toEqual(new Set([0.03]));
});

it('says so when a verdict may come of an edit to the rules that leaves the best answer as it was', async () => {
  const judged = (judge, value) =>
    numberModule(`firstAnswer: undefined, moves: undefined, judge: (_, { value }) => ${judge},
      solvers: { fixed: { once: true, solve: () => ({ value: ${value} }) } }`);
  const box = sandbox({ ...judged('value', 5), 'outputs/own/a.out': '1\n' });
  await box.run(STEPS);
  box.writeAll(judged('value ** 2', 5));
  expect((await box.run(STEPS)).said).toMatch(/is worse .* but the rules may have changed too/);
  box.writeAll(judged('value ** 2', 6));
  expect((await box.run(STEPS)).edits).toMatchObject([{ verdict: 'worse', hasOtherRules: false }]);
});

it('points to compare where there is nothing to pair, and compare runs the earlier version', async () => {
  const reading = (answer) => scripted({ solver: `echo ${answer}`, arguments: ['{best}'] });
  const box = sandbox({ ...reading(5), 'outputs/own/a.out': '1\n' });
  await expect(compareIn(box)).rejects.toThrow('own has no earlier version');
  await box.run(STEPS);
  box.writeAll(reading(8));
  expect((await box.run(STEPS)).said).toContain(
    'no results to pair with solver@1; to run both: ratchet compare own',
  );

  box.remove('outputs');
  const { slices } = recordOf(box).solvers[0];
  for (const sides of [[], ['solver'], ['@1'], ['solver@previous', 'solver']])
    expect(await compareIn(box, sides, { seeds: 1 })).toMatchObject({
      sides: ['solver@1', 'solver'],
      tests: [{ pairs: [[5, 8]] }],
    });
  expect(box.read('outputs/own/a.out')).toBe('5\n');
  expect(recordOf(box).solvers[0].slices).toBe(slices + 4);
  await expect(compareIn(box, ['@7'])).rejects.toThrow('own has no version "7"; it has 2, 1');
});

it('gives a function as long as a program needs, and says so', async () => {
  const members = 'solvers: { inside: (_, { seconds }) => ({ value: Math.round(100 * seconds) }) }';
  const box = sandbox(withScripts({ outside: { script: 'echo 1', minSeconds: 0.9 } }, { members }));
  for (const limit of [{ steps: undefined, secondsEach: 0.1 }, {}]) {
    const said = [];
    const { tests } = await compareIn(box, ['inside', 'outside'], {
      ...limit,
      seeds: 1,
      onWarning: (one) => said.push(one),
    });
    expect(tests[0].pairs).toEqual([[100, 1]]);
    expect(said.join()).toContain('the minSeconds of outside');
  }
});

it('does not let wins on a large test make up for crashes on the others', async () => {
  const box = sandbox({
    ...withScripts({
      fragile: { script: 'read size; [ "$size" = "the input" ] || exit 3; echo 9000' },
      steady: { script: 'read size; [ "$size" = "the input" ] && echo 10000 || echo 5' },
    }),
    ...inputs(2),
  });
  const { stdout } = await box.ratchet('compare', 'own', 'fragile', 'steady', '--steps', 1e5, '--seeds', 5);
  expect(stdout).toMatch(/B \(steady\) is better.*\nA gave no valid answer in 10 of 15 pairs/);
});

it('counts a find once for each seed, and once for a solver that takes none', async () => {
  const solvers = { seeded: { script: 'echo 5', arguments: ['{seed}'] }, fixed: { script: 'echo 5' } };
  const box = sandbox(withScripts(solvers));
  for (const seeds of [3, 3, 4]) await compareIn(box, ['seeded', 'fixed'], { seeds });
  expect((await reportOf(box)).tests[0].timesFound).toBe(4);
});

it('takes no gain from judging the same answer again', async () => {
  const checker =
    'echo x >> "$(dirname "$0")/../../count"; echo "points $(wc -l < "$(dirname "$0")/../../count")" >&2; exit 7';
  const box = sandbox(scripted({ goal: 'maximize', checker }));
  expect((await box.run({ steps: 4e6 })).tests).toMatchObject([{ after: 1 }]);
});

it('takes an edit to a shape for one to the moves, though other strategies share it', async () => {
  const task = (moves) => `import { defineTask, subset } from 'ratchet-opt';
    export default defineTask({
      goal: 'maximize',
      readInput: () => 3,
      readAnswer: (size, reader) => reader.integers(size, 'a flag', 0, 1),
      writeAnswer: (_, flags) => flags.join(' '),
      judge: (_, flags) => flags[0] + flags[1] + flags[2],
      shape: (size) => subset(size, { moves: ${moves} }),
    });`;
  const box = sandbox({ 'tasks/own/task.ts': task("['flip']"), ...inputs(1) });
  await box.run(STEPS);
  box.write('tasks/own/task.ts', task("['exchange']"));
  expect(await compareIn(box, [], { seeds: 1 })).toMatchObject({ sides: ['moves@1', 'moves'] });
});
