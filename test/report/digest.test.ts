import { expect, it } from 'vitest';
import { sandbox } from '../support/sandbox.js';

const NAMES = Array.from({ length: 60 }, (_, index) => `t${index + 1}`);
const namesIn = (text) => [...new Set(text.match(/\bt\d+\b/g))];

it('leads with the totals and the tests that matter, and has the rest a flag away', async () => {
  const box = sandbox(Object.fromEntries(NAMES.map((name) => [`inputs/assembly/${name}.in`, '1 1 7'])));
  const gains = (await box.ratchet('run')).stdout;
  expect(gains.split('\n')[1]).toMatch(/^all 60 tests/);
  expect(namesIn(gains)).toHaveLength(10);
  expect(gains).toContain('and 50 more: ratchet report --all');

  box.remove('outputs/assembly/t40.out');
  box.write('outputs/assembly/t55.out', 'nonsense');
  const { stdout } = await box.ratchet('report');
  expect(stdout).toMatch(
    /^assembly has 60 tests: 58 optimal, 1 missing, 1 invalid\n.*\ntotal .*\nt55 .*\nt40 (.*\n){9}and 50 more/,
  );
  for (const flag of ['--all', '--json', '--csv'])
    expect(namesIn((await box.ratchet('report', flag)).stdout)).toEqual(NAMES);

  const onPage = async (...flags) => {
    await box.ratchet('report', '--html', 'page.html', ...flags);
    return namesIn(
      box
        .read('page.html')
        .match(/assembly\/t\d+/g)
        .join(),
    );
  };
  expect(await onPage()).toEqual(['t55', 't40', ...NAMES.slice(0, 8)]);
  expect(await onPage('--all')).toEqual(NAMES);
});
