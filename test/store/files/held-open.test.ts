import { expect, it } from 'vitest';
import { numberModule } from '../../support/own-tasks.js';
import { preloading, sandbox } from '../../support/sandbox.js';

const OUTPUT = 'outputs/own/a.out';
const node = preloading('held-open.js');
const heldFor = (tries) => sandbox({ ...numberModule(), [OUTPUT]: '9\n', [`${OUTPUT}.held`]: String(tries) });

it('waits for a file that is held for a moment, and sets it aside once', async () => {
  const box = heldFor(3);
  const { code, stderr } = await box.startWith({ node }, 'run', '--steps', 1000).ended;
  expect([code, stderr.includes('cannot save'), box.read(OUTPUT)]).toEqual([0, false, '5\n']);
  expect(box.list('outputs/own/set-aside')).toHaveLength(1);
});

it.each([
  [['run', '--steps', 1000], 1],
  [['import', 'own/a', 'theirs'], 2],
])('keeps what %j cannot save where the next run finds it', async (args, exitCode) => {
  const box = heldFor(Infinity);
  box.write('theirs', '5\n');
  const { code, stderr } = await box.startWith({ node }, ...args).ended;
  expect([code, box.read(OUTPUT)]).toEqual([exitCode, '9\n']);
  expect(stderr).toMatch(
    /another program has it open.*best answers (are in|from) outputs[/\\]own[/\\]\.backup[/\\]a\./,
  );
  expect((await box.run({ steps: 0 })).said).toContain('restored a better answer, 5');
  expect(box.read(OUTPUT)).toBe('5\n');
});
