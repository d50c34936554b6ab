// Installs the package outside the checkout, from `npm pack` and from its git URL, and runs it there.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from './paths.js';

/** @import { Report } from '../dist/index.js' */

/**
 * @param {string} name
 * @param {(project: string) => string} specifierIn
 */
function checkInstall(name, specifierIn) {
  const project = mkdtempSync(join(tmpdir(), 'ratchet-install-'));
  /** @type {(command: string, ...args: string[]) => string} */
  const inProject = (command, ...args) => execFileSync(command, args, { cwd: project, encoding: 'utf8' });
  try {
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    inProject('npm', 'install', specifierIn(project));
    cpSync(join(ROOT, 'inputs'), join(project, 'inputs'), { recursive: true });
    inProject('npx', 'ratchet', 'run', 'assembly/example', 'katamari/sample#4', '--steps', '2e6');
    assert.match(readFileSync(join(project, 'outputs', 'assembly', 'example.out'), 'utf8'), /^9\n/);
    const program = `import { report } from 'ratchet-opt';
      console.log((await report({ selectors: ['katamari/sample#4'] })).tests[0].status);`;
    assert.equal(inProject(process.execPath, '--input-type=module', '--eval', program), 'valid\n');
    const worker = spawnSync('npx', ['ratchet', 'worker', '--redis', 'redis://127.0.0.1:1'], {
      cwd: project,
      encoding: 'utf8',
      timeout: 30_000,
    });
    assert.match(worker.stderr, /npm install bullmq/);
    for (const kind of ['module', 'program']) {
      /** @param {string[]} args */
      const ratchet = (...args) => inProject('npx', 'ratchet', ...args, '--workspace', kind);
      ratchet('init', '--kind', kind);
      ratchet('run', '--steps', '1e6');
      /** @type {Report} */
      const { tests } = JSON.parse(ratchet('report', '--json'));
      assert.equal(tests[0].status, 'valid');
    }
    const tsc = join(ROOT, 'node_modules', '.bin', 'tsc');
    inProject(tsc, '--noEmit', '--strict', '--module', 'nodenext', 'module/tasks/mytask/task.ts');
    console.log(`installed from ${name}: works`);
  } finally {
    rmSync(project, { recursive: true });
  }
}

checkInstall('npm pack', (project) => {
  const printed = execFileSync('npm', ['pack', '--silent', '--pack-destination', project], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  return join(project, printed.trim());
});
checkInstall('a git URL', () => `git+${pathToFileURL(ROOT)}`);
