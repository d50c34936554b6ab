// Compiles src/ into a clean dist/, and adds what the report page inlines.
//
// npm runs this as `prepack`, and as `postprepare` after it installs in a clone, which an install from a git URL does.
// A `prepare` script would serve for both, but npm warns of one, even in a packed file, where it never runs.
import { spawnSync } from 'node:child_process';
import { chmodSync, copyFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { CLI, ROOT } from './paths.js';

const { resolve } = createRequire(import.meta.url);
// The package named `typescript` is release 6, whose API the linters need.
const TSC = join(resolve('@typescript/native/package.json'), '../bin/tsc');
const BROWSER = join('report', 'page', 'browser');

/** @param {string} project */
function compile(project) {
  const { status } = spawnSync(process.execPath, [TSC, '--project', project], {
    stdio: 'inherit',
  });
  if (status === 0) return;
  // A half-built dist/ would pass for up to date.
  rmSync(CLI, { force: true });
  process.exit(status ?? 1);
}

rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
compile(join(ROOT, 'src', BROWSER));
compile(ROOT);
chmodSync(CLI, 0o755);
for (const asset of [
  join(ROOT, 'src', BROWSER, 'page.css'),
  join(resolve('d3'), '../../dist/d3.min.js'),
  join(resolve('@observablehq/plot'), '../../dist/plot.umd.min.js'),
]) {
  copyFileSync(asset, join(ROOT, 'dist', BROWSER, basename(asset)));
}
