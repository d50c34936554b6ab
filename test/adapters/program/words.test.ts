import { expect, it } from 'vitest';
import { checked, shell } from '../../support/checkers.js';

const said = (convention, script, pattern?, settings?) =>
  checked({ command: shell(script), convention, pattern }, settings);
const REFUSALS = [
  ['testlib', 'echo wrong answer >&2; exit 1'],
  ['cms', 'echo 0'],
  ['kattis', 'exit 43'],
  ['atcoder', 'echo Score = 0'],
  [undefined, 'exit 1', 'cost (\\d+)'],
];
const NOISE = 'seq -f "checking item %g" 500';

it.each(REFUSALS)(
  'shows why %s refuses, on either stream and amid noise',
  async (convention, end, pattern?) => {
    for (const to of ['', '>&2']) {
      const script = `${NOISE} >&2; ${NOISE}; (echo too far; ${NOISE}) ${to}; ${end}`;
      expect(await said(convention, script, pattern)).toMatch(/^wrong: .*too far/);
    }
  },
);

it.each(['judgemessage.txt', 'teammessage.txt', 'judgeerror.txt'])('shows what is in %s', async (file) => {
  const script = `echo reading >&2; printf 'first\\ntoo far\\n' > "$3"${file}`;
  expect(await said('kattis', `${script}; exit 43`)).toBe('wrong: reading | first | too far');
  expect(await said('kattis', `${script}; kill -9 $$`)).toMatch(/^no verdict: .*too far/);
});

it.each(REFUSALS)('shows standard output when %s gives no verdict', async (convention, _, pattern?) => {
  expect(await said(convention, 'echo no such vertex; exit 9', pattern)).toMatch(
    /^no verdict: .*no such vertex/,
  );
});

it('keeps the words short and printable', async () => {
  const flood = 'seq 30000 | tr 0-9 a-j';
  const script = `${flood} >&2; ${flood} | tr -d '\\n'; printf '\\033[31mtoo far\\007\\n'; exit 1`;
  const message = await said('testlib', script);
  expect(message).toContain('too far\\x07');
  expect(message.length).toBeLessThan(1000);
  expect(message).not.toMatch(/\p{Cc}/u);
});

it.each([
  ['atcoder', 'echo cost 12', 12],
  ['atcoder', 'echo cost 0', 'wrong: cost 0'],
  ['atcoder', 'echo cost 12; echo Score = 0', 'wrong: cost 12'],
  ['cms', 'echo cost 12', 12],
  ['kattis', 'echo cost 12 > "$3"teammessage.txt; exit 42', 12],
  ['kattis', 'echo cost 12; exit 0', expect.stringMatching(/^no verdict: .*cost 12/)],
  ['testlib', 'echo cost 9; echo ok so far >&2; echo points points_info=cost 12 >&2; exit 7', 12],
  ['testlib', 'echo points cost 12 >&2; exit 7', 12],
  ['testlib', 'echo cost 12 >&2; exit 3', expect.stringContaining('checker.pattern does not count')],
])('applies a pattern beside %s to `%s`', async (convention, script, expected) => {
  expect(await said(convention, script, 'cost (\\d+)')).toEqual(expected);
});
