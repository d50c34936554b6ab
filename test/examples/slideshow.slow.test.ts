import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { ROOT, sandbox } from '../support/sandbox.js';

const read = (path) => readFileSync(join(ROOT, path));

/** Each `sh` block of the tutorial as its `ratchet` commands, with a few steps in place of any time. */
function commandBlocks() {
  return [...String(read('docs/own-tasks.md')).matchAll(/^```sh\n(.*?)^```$/gms)].map(([, block]) =>
    block
      .replace(/--time \d+s/g, '--steps 2e3 --seed 1')
      .replace(/--time \d+m/g, '--steps 5e4 --seed 1')
      .split('\n')
      .filter((line) => line.startsWith('ratchet '))
      .map((line) => line.replace(/ +#.*/, '').split(' ').slice(1)),
  );
}

it("the tutorial's commands lead from the download to the zip, through each stage", async () => {
  const [download, terms, solvers, zip, ...more] = commandBlocks();
  expect(more).toEqual([]);
  const box = sandbox({ 'download.zip': zipSync({ 'sample.txt': read('examples/slideshow/sample.in') }) });
  const copy = (file) => box.write(`tasks/slideshow/${file}`, read(`examples/slideshow/${file}`));
  async function follow(commands) {
    let said = '';
    for (const command of commands) {
      const { code, stdout, stderr } = await box.ratchet(...command);
      expect(code, stderr).toBe(0);
      said += stdout + stderr;
    }
    return said;
  }

  await follow(download);
  copy('album.ts');
  box.write('tasks/slideshow/task.ts', /```ts\n(.*?)```/s.exec(read('docs/own-tasks.md'))[1]);
  expect(await follow(terms)).toMatch(/sample +[1-9]\d+ +valid/);

  copy('greedy.ts');
  copy('task.ts');
  expect(await follow(solvers)).toMatch(/^greedy /m);

  await follow(zip);
  const packed = unzipSync(readFileSync(box.path('answers.zip')));
  expect(strFromU8(packed['sample.out'])).toBe(box.read('outputs/slideshow/sample.out'));
});
