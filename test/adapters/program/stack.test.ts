import { execSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { checked, shell } from '../../support/checkers.js';
import { isWindows, itWith } from '../../support/tools.js';

const printedBy = (command) => checked({ command, pattern: '^(\\d+)$' });
const limit = (flags) => execSync(`ulimit ${flags}`, { encoding: 'utf8' }).trim();
const canRise =
  !isWindows && limit('-H -s') === 'unlimited' && limit('-v') === 'unlimited' && limit('-s') !== 'unlimited';

it.runIf(canRise)('gives a program a stack of at least 256 MiB', async () => {
  expect(await printedBy(shell('ulimit -s'))).toBeGreaterThanOrEqual(256 * 1024);
});

itWith('python3')('lets a program start many threads', async () => {
  const script = `import threading as t
b = t.Barrier(201)
for _ in range(200): t.Thread(target=b.wait, daemon=True).start()
b.wait(); print(200)`;
  expect(await printedBy(['python3', '-c', script])).toBe(200);
});

it.each(['kill -SEGV $$', 'exit 139'])('points at the stack after `%s`', async (script) => {
  expect(await printedBy(shell(script))).toContain('stack overflow');
});
