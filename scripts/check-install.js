// Installs the package outside the checkout, from `npm pack` and from its git URL, and runs it there.
import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { spawnSync } from 'cross-spawn';
import { ROOT } from './paths.js';

/** @import { Report } from '../dist/index.js' */

/** npm says the first of any package from git, and the rest of the machine's own settings. */
const NOT_OURS =
  /skipping integrity check for git dependency|^npm warn (config|cli|Unknown (env|user|global) config)\b/;
const STARTS = [
  ['--kind', 'module'],
  ['--kind', 'program'],
  ['--language', 'cpp'],
  ['--example', 'setcover'],
];

/**
 * Runs a command that must work. On Windows npm is a batch file, which Node alone does not start.
 * @param {string} cwd
 * @param {string} command
 * @param {string[]} args
 */
function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  assert.equal(status, 0, `${command} ${args.join(' ')}: ${error?.message ?? stderr}`);
  return { stdout, stderr };
}

/** @param {string} project */
function checkBuiltInTasks(project) {
  cpSync(join(ROOT, 'inputs'), join(project, 'inputs'), { recursive: true });
  run(project, 'npx', 'ratchet', 'run', 'assembly/example', 'katamari/sample#4', '--steps', '2e6');
  assert.match(readFileSync(join(project, 'outputs', 'assembly', 'example.out'), 'utf8'), /^9\n/);
  const program = `import { report } from 'ratchet-opt';
    console.log((await report({ selectors: ['katamari/sample#4'] })).tests[0].status);`;
  assert.equal(run(project, process.execPath, '--input-type=module', '--eval', program).stdout, 'valid\n');
  const worker = spawnSync('npx', ['ratchet', 'worker', '--redis', 'redis://127.0.0.1:1'], {
    cwd: project,
    encoding: 'utf8',
    timeout: 30_000,
  });
  assert.match(worker.stderr, /npm install bullmq/);
}

/** @param {string} project */
function checkOwnTasks(project) {
  for (const [flag, value] of STARTS) {
    /** @param {string[]} args */
    const ratchet = (...args) => run(project, 'npx', 'ratchet', ...args, '--workspace', value).stdout;
    ratchet('init', flag, value);
    ratchet('run', '--steps', '1e6');
    /** @type {Report} */
    const { tests } = JSON.parse(ratchet('report', '--json'));
    assert.equal(tests[0].status, 'valid');
  }
  const tsc = join(ROOT, 'node_modules', '.bin', 'tsc');
  run(project, tsc, '--noEmit', '--strict', '--module', 'nodenext', 'module/tasks/mytask/task.ts');
}

/**
 * @param {string} name
 * @param {(project: string) => string} specifierIn
 */
function checkInstall(name, specifierIn) {
  const project = mkdtempSync(join(tmpdir(), 'ratchet-install-'));
  try {
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    const { stderr } = run(project, 'npm', 'install', '--loglevel=warn', '--no-color', specifierIn(project));
    const warnings = stderr.split(/\r?\n/).filter((line) => /^npm warn/i.test(line) && !NOT_OURS.test(line));
    assert.deepEqual(warnings, []);
    checkBuiltInTasks(project);
    checkOwnTasks(project);
    console.log(`installed from ${name}: works, with no warning of ours`);
  } finally {
    rmSync(project, { recursive: true });
  }
}

checkInstall('npm pack', (project) =>
  join(project, run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', project).stdout.trim()),
);
checkInstall('a git URL', () => `git+${pathToFileURL(ROOT)}`);
