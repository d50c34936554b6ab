// `npm run bench`. docs/benchmarks.md explains the flags and holds the current figures.
import { resolve } from 'node:path';
import './setup.js';

const { default: yargs } = await import('yargs');
const OPEN_ENDED = ['katamari', 'assembly'];
const numbers = (text) => (text ? text.split(',').map(Number) : []);

const flags = yargs(process.argv.slice(2))
  .scriptName('npm run bench --')
  .command('$0 [task] [inputs..]', 'Measure one task on the given inputs, or on the samples')
  .positional('task', { choices: OPEN_ENDED })
  .options({
    seconds: { describe: "Ratchet's wall-time limits", type: 'string', default: '3', coerce: numbers },
    seeds: { type: 'string', default: '1,2,3', coerce: numbers },
    threads: { type: 'number', default: 2 },
    baseline: {
      describe: 'A command with {input}, {seconds} or {secondsPerTest}, and {seed}',
      type: 'string',
    },
    'baseline-seconds': {
      describe: "The baseline's limits; by default, equal CPU time",
      type: 'string',
      coerce: numbers,
    },
    plot: { describe: 'Write an SVG plot here', type: 'string' },
    keep: { describe: "Keep each run's workspace in this folder", type: 'string' },
  })
  .strict()
  .version(false)
  .parseSync();

const baselineSeconds = flags.baseline
  ? (flags.baselineSeconds ?? flags.seconds.map((limit) => limit * flags.threads))
  : [];
for (const task of flags.task ? [flags.task] : OPEN_ENDED) {
  const { begin, bench, samples } = await import(`./bench/${task}.js`);
  begin?.();
  for (const input of flags.inputs?.length ? flags.inputs : samples)
    await bench(resolve(input), { ...flags, baselineSeconds });
  console.log();
}
