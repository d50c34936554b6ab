// `npm start`: a short run and its report. Arguments go to `ratchet run` or, if they begin with a command, to `ratchet`.
import { spawnSync } from 'node:child_process';
import { CLI } from './paths.js';
import './setup.js';

const given = process.argv.slice(2);
/** @param {string[]} args */
const ratchet = (...args) => spawnSync(process.execPath, [CLI, ...args], { stdio: 'inherit' }).status ?? 1;
/** @param {string} name */
const flag = (name) => given.findIndex((word) => word === name || word.startsWith(`${name}=`));

// Ctrl-C or Ctrl-Break reaches the run too, which must be left to save.
for (const signal of ['SIGINT', 'SIGBREAK']) process.on(signal, () => undefined);

const { Registry } = await import('../dist/tasks/registry.js');
const isForRun =
  given.length === 0 || given[0].startsWith('-') || new Registry().names.includes(given[0].split(/[\\/]/)[0]);
if (!isForRun || ['--help', '-h', '--version'].some((name) => flag(name) >= 0))
  process.exit(ratchet(...given));

const hasLimit = flag('--time') >= 0 || flag('--steps') >= 0;
const status = ratchet('run', ...given, ...(hasLimit ? [] : ['--time', '20s']));
if (status !== 0) process.exit(status);

const at = flag('--workspace');
console.log();
process.exit(ratchet('report', ...(at < 0 ? [] : given.slice(at, at + (given[at].includes('=') ? 1 : 2)))));
