import { expect, it } from 'vitest';
import { report } from '../../../dist/index.js';
import { scripted } from '../../support/own-tasks.js';
import { sandbox } from '../../support/sandbox.js';

/** The objective, the verdict, or why there is neither. */
async function judged(options) {
  const box = sandbox({ ...scripted(options), 'inputs/own/a.ans': 'jury\n', 'outputs/own/a.out': '42\n' });
  const { tests, badInputs } = await report({ workspace: box.root });
  return tests.length === 0
    ? `failure: ${badInputs[0]}`
    : (tests[0].objective ?? `${tests[0].verdict}: ${tests[0].message}`);
}

const failure = (words) => expect.stringMatching(new RegExp(`^failure: .*${words}`));
const given = (...files) => `test "$(cat ${files.join(' ')} | xargs)" = "the input jury 42" || exit 99; `;

it.each([
  ['testlib', `${given('"$1"', '"$3"', '"$2"')} echo 'points 12.5 well done' >&2; exit 7`, 12.5],
  ['testlib', `echo 'points 0.3' >&2`, 0.3],
  ['testlib', `echo 'partially correct (40) some' >&2; exit 40`, 4],
  ['testlib', `echo 'partially correct (1) little' >&2; exit 1`, 0.1],
  ['testlib', `echo 'ok 3 numbers' >&2`, 10],
  ['testlib', `echo 'wrong answer too far' >&2; exit 1`, 'wrong: wrong answer too far'],
  ['testlib', `echo 'wrong output format' >&2; exit 2`, 'format: wrong output format'],
  [
    'testlib',
    `echo 'FAIL jury is wrong' >&2; exit 3`,
    failure('exited with code 3, saying: FAIL jury is wrong'),
  ],
  ['testlib', `echo 'points 1' >&2; kill -SEGV $$`, failure('died of SIGSEGV')],
  ['cms', `${given('"$1"', '"$2"', '"$3"')} echo 0.75; echo translate:partial >&2`, 0.75],
  ['cms', `echo 0.0; echo 'too far' >&2`, 'wrong: too far'],
  ['cms', 'echo 1.0; exit 1', failure('exited with code 1')],
  ['cms', 'echo fine', failure('no verdict')],
  ['kattis', `${given('"$1"', '"$2"', '-')} echo 7 > "$3"score.txt; exit 42`, 7],
  ['kattis', 'echo 0.5 > "$3"score_multiplier.txt; exit 42', 5],
  ['kattis', 'exit 42', 10],
  ['kattis', `echo 'too far' > "$3"judgemessage.txt; exit 43`, 'wrong: too far'],
  ['kattis', 'exit 0', failure('exited with code 0')],
  ['atcoder', 'echo litter > vis.html; echo "Score = $(cat "$2")"', 42],
  ['atcoder', `echo 'too far'; echo 'Score = 0'`, 'wrong: too far'],
  ['atcoder', `echo 'Score = 9' >&2`, 9],
  ['atcoder', 'echo panicked >&2; exit 101', failure('panicked')],
])('understands a %s checker that does `%s`', async (convention, checker, expected) => {
  expect(await judged({ convention, checker, goal: 'maximize', maxScore: 10 })).toEqual(expected);
});

it('finds an objective by a pattern, and asks for one where it has no other way', async () => {
  const checker = `echo 'ok 3 routes, cost 1234' >&2`;
  expect(await judged({ checker, checking: { pattern: 'cost (\\d+)' } })).toBe(1234);
  expect(await judged({ checker })).toEqual(failure('set checker.pattern or maxScore'));
});

it('ends a checker that hangs', async () => {
  expect(await judged({ checker: 'sleep 100', checking: { seconds: 0.1 } })).toEqual(
    failure('was ended after 0.1 s'),
  );
});

it("never makes a minimiser's record of Score = 0", async () => {
  const checker = 'test "$(cat "$2")" = 42 && echo "Score = 42" || echo "Score = 0"';
  const box = sandbox({ ...scripted({ convention: 'atcoder', checker }), 'outputs/own/a.out': '42\n' });
  expect((await box.ratchet('run', '--steps', 1, '--threads', 1)).stderr).toContain(
    'it gave an invalid answer',
  );
  expect(box.read('outputs/own/a.out')).toBe('42\n');
});

it('leaves an answer alone while its checker is broken, and judges it again once that is mended', async () => {
  const box = sandbox({ ...scripted({ checker: 'exit 3' }), 'outputs/own/a.out': '1\n' });
  expect((await box.ratchet('run', '--steps', 1, '--threads', 1)).code).toBe(2);
  expect([box.list('outputs/own'), box.read('outputs/own/a.out')]).toEqual([['a.out'], '1\n']);
  box.write('tasks/own/checker.sh', 'test "$(cat "$2")" = 5 || exit 1; echo "points 5" >&2');
  await box.ratchet('run', '--steps', 1, '--threads', 1);
  expect([box.read('outputs/own/a.out'), box.list('outputs/own/set-aside').length]).toEqual(['5\n', 1]);
});

it.each([
  [
    '"sh",\n      "./solver.sh"',
    '"sh", "{sede}"',
    'line 4: solver.command.1: the placeholders here are {input}',
  ],
  [
    '[\n      "sh",\n      "./solver.sh"\n    ]',
    '"sh solver.sh"',
    'line 4: solver.command: expected a list of arguments',
  ],
  ['"testlib"', '"test lib"', 'line 16: checker.convention: Invalid option'],
  ['"minSeconds"', '"minSecs"', 'line 8: solver.minSecs: Unrecognized key'],
  ['"minimize",', '"minimize"', 'line 3: Expected'],
])('refuses a config in which %j became %j', async (from, to, message) => {
  const box = sandbox(scripted({}));
  box.write('tasks/own/task.json', box.read('tasks/own/task.json').replace(from, to));
  expect((await report({ workspace: box.root })).badInputs).toEqual([
    expect.stringContaining(`task.json, ${message}`),
  ]);
});
