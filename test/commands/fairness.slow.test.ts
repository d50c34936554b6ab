import { expect, it } from 'vitest';
import { report } from '../../dist/index.js';
import { BALL } from '../support/inputs.js';
import { COUNTING_DOWN, numberModule, scripted } from '../support/own-tasks.js';
import { eventually, sandbox } from '../support/sandbox.js';

const OUTPUT = 'outputs/own/a.out';
/** The start of a solver that notes each call's input, and counts them in `calls`. */
const NOTING = 'cd "$(dirname "$0")"; cat >> .calls; calls=$(wc -l < .calls); ';
const callsIn = (box) =>
  box.has('tasks/own/.calls') ? box.read('tasks/own/.calls').split('\n').slice(0, -1) : [];

async function runUntil(box, condition, options) {
  const stopping = new AbortController();
  const ended = box.run({ signal: stopping.signal, ...options });
  await Promise.race([ended, eventually(condition)]).finally(() => stopping.abort());
  return ended;
}

it.for([undefined, 3600])(
  'reaches every test in short runs, even if each is stopped in its first slice: --time %s',
  async (seconds) => {
    const inputs = Object.fromEntries(['a', 'b', 'c'].map((name) => [`inputs/own/${name}.in`, `${name}\n`]));
    const box = sandbox({ ...scripted({ solver: `${NOTING} sleep 100` }), ...inputs });
    for (let runs = 1; runs <= 4; runs++)
      await runUntil(box, () => callsIn(box).length === runs, { seconds });
    expect(callsIn(box)).toEqual(['a', 'b', 'c', 'a']);
  },
);

it('tries a solver that has worked again after a pause, and does not count that as a failure', async () => {
  const box = sandbox(
    scripted({ solver: `${NOTING} case $calls in 1) echo 9;; 2|3|4|5) exit 1;; *) echo 1;; esac` }),
  );
  const { said, failures } = await runUntil(box, () => box.has(OUTPUT) && box.read(OUTPUT) === '1\n');
  expect(said.match(/paused for .* failures/g)).toEqual(['paused for 0.3s after 3 failures']);
  expect([box.read(OUTPUT), failures]).toEqual(['1\n', []]);
});

it('tries an input again whose checker failed at the start', async () => {
  const checker =
    'test "$(cat "$2")" = 9 -a ! -e "$(dirname "$0")/.calls" && exit 3; echo points $(cat "$2") >&2';
  const files = { 'inputs/own/b.in': 'b\n', [OUTPUT]: '9\n' };
  const box = sandbox({ ...scripted({ solver: `sleep 0.5; ${NOTING} echo 5`, checker }), ...files });
  const { said, badInputs } = await runUntil(box, () => callsIn(box).includes('the input'));
  expect([said, badInputs]).toEqual([expect.stringContaining('a.out is judged now'), []]);
});

it.each([
  ['NaN', 'of: () => 0 / 0', 'its score comes out as NaN'],
  ['an error', 'of: () => null.points', 'Cannot read properties of null'],
])("searches and scores the other tests when one's formula gives %s", async (_, formula, problem) => {
  const box = sandbox({ ...numberModule(`score: { max: 10, ${formula} }`), ...BALL });
  const { said } = await box.run({ steps: 1000 });
  expect(said.split('\n')).toEqual([expect.stringMatching(`own/a cannot be scored: .*${problem}`)]);
  const { tests, totals } = await report({ workspace: box.root });
  expect(tests.map(({ steps }) => steps > 0)).toEqual([true, true, true]);
  expect(totals[0].score).toBeGreaterThan(0);
  expect(tests[2].score).toBe(null);
});

it.each([1, 2])('has patience with a slow solver that gains on each call, on %i threads', async (threads) => {
  const solver = `sleep 0.2; read best < "$1"; test "$best" = 995 && echo 995 || { ${COUNTING_DOWN.solver}; }`;
  const box = sandbox(scripted({ ...COUNTING_DOWN, solver }));
  expect([(await box.run({ patience: 0.05, threads })).ending, box.read(OUTPUT)]).toEqual([
    'patience',
    '995\n',
  ]);
});
