// Writes the generated files of inputs/ again.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, ROOT } from './paths.js';

const SAMPLES = {
  'katamari/sample': '--tests 5 --objects 200',
  'assembly/assembly1': '--rows 4 --columns 3 --largest 20',
  'assembly/assembly2': '--rows 8 --columns 4 --largest 100',
  'assembly/assembly3': '--rows 500 --columns 2',
  'assembly/assembly4': '--rows 60 --columns 3 --largest 300 --kind planted',
  'assembly/assembly5': '--rows 100 --columns 4 --largest 100000',
  'assembly/assembly6': '--rows 10 --columns 60 --largest 1000000',
  'assembly/assembly7': '--rows 300 --columns 5 --largest 100000 --kind skewed',
  'assembly/assembly8': '--rows 500 --columns 10',
  'assembly/assembly9': '--rows 200 --columns 100 --kind skewed',
  'assembly/assembly10': '--rows 500 --columns 500 --largest 999',
  'track/sample': '--junctions 1000 --tracks 100',
  'festival/sample': '--dishes 20 --chefs 30 --servings 200',
  'jobs/sample': '--employees 40 --products 40',
  'sales/sample': '--quarters 500',
};

for (const [name, flags] of Object.entries(SAMPLES)) {
  const args = [CLI, 'generate', name.split('/')[0], '--seed', name, ...flags.split(' ')];
  writeFileSync(
    join(ROOT, 'inputs', `${name}.in`),
    execFileSync(process.execPath, args, { maxBuffer: Infinity }),
  );
}
