import { expect, it } from 'vitest';
import { report, solve } from '../../../dist/index.js';
import { checked, readConfig, shell } from '../../support/checkers.js';
import { scripted } from '../../support/own-tasks.js';
import { sandbox } from '../../support/sandbox.js';

const none = (words) => expect.stringMatching(new RegExp(`^no verdict: .*${words}`));
const outOf100 = (convention, script, more) =>
  checked({ command: shell(script), convention, ...more }, { maxScore: 100 });

const NOISE = `noise() { yes 'a line of the kind that checkers print while they work' | head -n 25000; }`;
it.each([
  ['testlib', 'echo points 30 >&2', 7, undefined],
  ['testlib', 'echo ok total=30 >&2', 0, 'total=(\\d+)'],
  ['cms', 'echo 30', 0, undefined],
  ['kattis', 'echo 30 > "$3"score.txt', 42, undefined],
  ['kattis', '(noise; echo total=30; noise) > "$3"judgemessage.txt', 42, 'total=(\\d+)'],
  ['atcoder', 'echo Score = 30 >&2', 0, undefined],
  [undefined, 'echo Total; echo 30', 0, '^Total\\n(\\d+)$'],
  [undefined, 'noise | tr -d "\\n"; echo total=30', 0, 'total=(\\d+)'],
])('finds the verdict of %s, `%s`, amid megabytes', async (convention, verdict, code, pattern) => {
  const script = `${NOISE}; noise; noise >&2; ${verdict}; noise; noise >&2; exit ${code}`;
  expect(await outOf100(convention, script, { pattern })).toBe(30);
});

it.each([
  ['debug\npoints 30', 0, 30],
  ['ok so far\npoints 30\nok done', 0, 30],
  ['points read: 100\npoints 30\npoints 30.0', 7, 30],
  ['debug\npartially correct (7)', 57, 7],
  ['wrong answer count: 0\npoints 30', 7, 30],
  ['ok so far\nwrong answer late', 1, 'wrong: wrong answer late | ok so far'],
  ['wrong answer late', 0, 'wrong: wrong answer late'],
  ['Accepted', 0, 100],
  ['', 0, none('no line is a verdict')],
  ['okay\nok=false', 0, none('no line is a verdict')],
  ['ok', 1, none('contradicts the exit code')],
  ['ok so far\nTraceback (most recent call last):', 0, none('full marks contradict')],
  ['Traceback (most recent call last):\nok', 0, 100],
  ['ok', 7, none('contradicts the exit code')],
  ['points 100', 1, none('contradicts the exit code')],
  ['partially correct (100)', 3, none('contradicts the exit code')],
  ['wrong answer\nok', 0, none('disagree')],
  ['ok\nFAIL late', 0, none('disagree')],
  ['points 100\npoints 30', 7, none('disagree')],
  ['wrong answer\npoints 100', 7, none('full marks contradict')],
  ['partially correct (150)', 150, none('from 0 to 1')],
])('reads testlib saying %j with exit %d', async (text, code, expected) => {
  expect(await outOf100('testlib', `echo '${text}' >&2; exit ${code}`)).toEqual(expected);
});

it.each([
  ['testlib', 'echo wrong answer', 'wrong: wrong answer'],
  ['testlib', 'echo points 100; echo points 30 >&2', 30],
  ['cms', 'echo 0.5; seq 9', 0.5],
  ['cms', 'echo debug; echo 1; echo 0.5', none('disagree')],
  ['cms', 'true', none('no line gives a score')],
  ['atcoder', 'echo Score = 100; echo Score = 30 >&2', none('disagree')],
  ['kattis', ': > "$3"score.txt; exit 42', none('score.txt must hold one number')],
  ['kattis', 'seq 2 > "$3"score_multiplier.txt; exit 42', none('must hold one number')],
  ['kattis', 'echo 1.5 > "$3"score_multiplier.txt; exit 42', none('from 0 to 1')],
])('reads a %s checker that does `%s`', async (convention, script, expected) => {
  expect(await outOf100(convention, script)).toEqual(expected);
});

it.each([
  ['testlib', 'echo points $n >&2'],
  ['cms', 'echo $n'],
  ['kattis', 'echo $n > "$3"score.txt; exit 42'],
  ['atcoder', 'echo Score = $n'],
  [undefined, 'echo total $n', 'total (\\S+)'],
])('reads the number of %s as checker.gives says, if it is sound', async (convention, script, pattern?) => {
  const giving = (number, gives, settings = { maxScore: 100 }) =>
    checked({ command: shell(`n=${number}; ${script}`), convention, pattern, gives }, settings);
  expect(await giving('0.07', 'share')).toBe(7);
  expect(await giving('0.07', 'points')).toBe(0.07);
  expect(await giving('1.01', 'share')).toEqual(none('from 0 to 1'));
  expect(await giving('101', 'points')).toEqual(none('more than maxScore'));
  expect(await giving('9007199254740991', 'objective', {})).toBe(2 ** 53 - 1);
  expect(await giving('-9007199254740993', 'objective', {})).toEqual(none('2\\^53.*precision'));
  for (const number of ['nan', 'Infinity', '0x10'])
    expect(await giving(number, 'points')).toEqual(none('not a decimal number'));
});

it('takes no ${VARIABLE} of a script for a placeholder', async () => {
  const command = ['sh', '-c', 'N=$(cat "$2"); echo "cost ${N}"', 'sh'];
  expect(await checked({ command, pattern: 'cost (\\d+)' })).toBe(42);
});

it('fills in placeholders, and then appends nothing', async () => {
  const script =
    'test "$# $1 $(cat "$3" "$4" | xargs)" = "5 -v jury the input" && cp "${2#--out=}" "$5"score.txt';
  const command = shell(`${script} && exit 42`, '-v', '--out={output}', '{answer}', '{input}', '{feedback}');
  expect(await checked({ command, convention: 'kattis' })).toBe(42);
});

it.each([
  ['echo "cost $(cat "$2")"', 42],
  ['echo too far; echo cost 0; exit 1', 'wrong: too far | cost 0'],
  ['echo done', none('finds no number')],
  ['echo cost 5; exit 3', none('code 3')],
  ['echo cost 5; echo "Traceback (most recent call last):" >&2; exit 1', none('code 1')],
])('reads by a pattern alone a checker that does `%s`', async (script, expected) => {
  expect(await checked({ command: shell(script), pattern: 'cost (\\d+)' })).toEqual(expected);
});

it.each([
  ['testlib', 'echo cost 9; echo points 0.7 cost 1234 >&2', { objective: 1234, points: 7 }],
  ['testlib', 'echo ok cost 1000 >&2', { objective: 1000, points: 10 }],
  ['testlib', 'echo cost 1000 >&2', none('no line is a verdict')],
  ['cms', 'echo 0.7; echo cost 1234 >&2', { objective: 1234, points: 7 }],
])('takes both an objective and points from %s doing `%s`', async (convention, script, expected) => {
  const checker = { command: shell(script), convention, pattern: 'cost (\\d+)', gives: 'share' };
  expect(await checked(checker, { goal: 'minimize', maxScore: 10 })).toEqual(expected);
});

const PERFECT_OR_POINTS = 'grep -q perfect "$2" && echo ok >&2 || echo "points $(cat "$2")" >&2';
const holding = (held, found) =>
  sandbox({
    ...scripted({ goal: 'maximize', checker: PERFECT_OR_POINTS, solver: `echo ${found}` }),
    'outputs/own/a.out': `${held}\n`,
  });

it('ranks ok above a share when there is no maxScore', async () => {
  const box = holding('0.5', 'perfect');
  expect((await box.run({ steps: 1 })).said).toBe('');
  expect(box.read('outputs/own/a.out')).toBe('perfect\n');
});

it('does not let points above 1 displace ok', async () => {
  const box = holding('perfect', '57');
  expect((await box.run({ steps: 1 })).ending).toBe('optimal');
  expect(box.read('outputs/own/a.out')).toBe('perfect\n');
});

it('does not rank ok below points that an earlier run saved', async () => {
  const box = holding('57', 'perfect');
  await box.run({ steps: 0 });
  expect((await box.run({ steps: 1 })).said).toContain('set maxScore');
});

it('judges a task that has no solver, and says so when asked to search it', async () => {
  const checker = { command: shell('cat'), pattern: '(\\d+)' };
  const box = sandbox({
    ...scripted({}),
    'tasks/bare/task.json': JSON.stringify({ goal: 'maximize', checker }),
    'inputs/bare/a.in': '1\n',
    'outputs/bare/a.out': '8\n',
  });
  expect((await report({ workspace: box.root })).tests[0]).toMatchObject({ task: 'bare', objective: 8 });
  expect((await box.run({ steps: 1 })).said).toContain('has no solver');
  expect(box.read('outputs/own/a.out')).toBe('5\n');
  const solving = solve('bare', box.path('inputs/bare/a.in'), { workspace: box.root, steps: 1, threads: 1 });
  await expect(solving).rejects.toThrow('has no solver');
});

function configOf(settings, checker) {
  const task = { goal: 'maximize', ...settings, checker: { command: ['x'], convention: 'cms', ...checker } };
  return readConfig(JSON.stringify(task, null, 1));
}

it.each([
  [{}, { convention: undefined }, 'line 3: checker: it needs'],
  [{}, { gives: 'share' }, 'line 8: checker.gives: a share needs "maxScore"'],
  [{ score: 'relative' }, { gives: 'points' }, 'line 3: score: it contradicts'],
  [{ maxScore: 5 }, { gives: 'objective' }, 'line 3: maxScore: the checker gives no points'],
  [{ goal: 'minimize', maxScore: 5 }, {}, 'line 3: maxScore: it says'],
  [{ goal: 'minimize' }, { gives: 'points' }, 'line 8: checker.gives: it says'],
])('refuses %j with a checker of %j', (settings, checker, message) => {
  expect(() => configOf(settings, checker)).toThrow(`task.json, ${message}`);
});

it('does not take the maxScore of a relative score for points that the checker gives', async () => {
  const checker = { command: shell('echo ok >&2'), convention: 'testlib' };
  expect(await checked(checker, { score: 'relative' })).toEqual(none('gave no number'));
});
