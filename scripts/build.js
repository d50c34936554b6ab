// Compiles src/ into a clean dist/.
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { CLI, ROOT } from './paths.js';

rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc, '--project', ROOT], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);
chmodSync(CLI, 0o755);
