import { expect, it } from 'vitest';
import { atcoderDownload, kattisDownload, newKattisDownload, testlibDownload } from '../support/downloads.js';
import { sandbox } from '../support/sandbox.js';
import { findProgram } from '../support/tools.js';
import { zipOf } from '../support/zips.js';

/** Each language's compiler, and a solver in it that answers with the input's number. */
const LANGUAGES = {
  cpp: ['g++', 'solver.cpp', '#include <cstdio>\nint main() { putchar(getchar()); }\n'],
  python: ['python3', 'solver.py', 'print(input())\n'],
  rust: [
    'rustc',
    'solver.rs',
    'fn main() { print!("{}", std::io::stdin().lines().next().unwrap().unwrap()) }\n',
  ],
};

function skipWithout(context, ...programs) {
  for (const program of programs) context.skip(!findProgram(program), `${program} is not installed`);
}

it.for(Object.keys(LANGUAGES))(
  'the template in %s builds, solves its sample and refuses a bad answer',
  async (language, context) => {
    skipWithout(context, LANGUAGES[language][0]);
    const box = sandbox({ 'bad.out': '1 2\n' });
    await box.ratchet('init', 'own', '--language', language);
    expect((await box.ratchet('run', '--steps', 1)).code).toBe(0);

    const [numbers, signs] = ['inputs/own/sample.in', 'outputs/own/sample.out'].map((file) =>
      box.read(file).trim().split(/\s+/).map(Number),
    );
    const gap = Math.abs(numbers.reduce((sum, number, index) => sum + number * signs[index], 0));
    expect(gap).toBeLessThan(Math.min(...numbers));
    expect((await box.json('report')).tests).toMatchObject([{ status: 'valid', objective: gap }]);
    const { stdout, stderr } = await box.ratchet('check', 'own', 'inputs/own/sample.in', 'bad.out');
    expect(stdout + stderr).toContain('expected 1 or -1 for each number');
  },
);

it.for([
  ['testlib', 'cpp', 'g++', testlibDownload, [14, 27]],
  ['Kattis', 'python', 'g++', kattisDownload, [70, 90]],
  ['newer Kattis', 'cpp', 'python3', newKattisDownload, [700]],
  ['AtCoder', 'rust', 'cargo', atcoderDownload, [7, 9]],
])('from a %s download, init and run give scores with only the %s solver edited', async (row, context) => {
  const [, language, checkerNeeds, download, scores] = row;
  const [compiler, file, solver] = LANGUAGES[language];
  skipWithout(context, compiler, checkerNeeds);
  const box = sandbox({ 'round.zip': zipOf(download) });
  const { stdout } = await box.ratchet('init', 'own', '--inputs', 'round.zip', '--language', language);
  expect(stdout).not.toMatch(/^ +but /m);
  box.write(`tasks/own/${file}`, solver);
  expect((await box.ratchet('run', '--steps', 1)).code).toBe(0);
  expect((await box.json('report')).tests).toMatchObject(
    scores.map((objective) => ({ status: 'valid', objective })),
  );
});
