// Installs and builds, each only if it is out of date. All it prints goes to standard error.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, ROOT } from './paths.js';

/** @param {string} path */
function changedAt(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/**
 * @param {string} product
 * @param {string[]} sources
 * @param {string} command
 */
function runIfStale(product, sources, command) {
  if (sources.every((source) => changedAt(join(ROOT, source)) < changedAt(product))) return;
  const { status } = spawnSync(command, { cwd: ROOT, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const sources = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' }).map((name) =>
  join('src', name),
);
runIfStale(join(ROOT, 'node_modules', '.package-lock.json'), ['package-lock.json'], 'npm ci --include=dev');
runIfStale(CLI, ['tsconfig.json', ...sources], 'npm run --silent build');
