import type { Generator } from 'ratchet-opt';
import { range } from './rules.js';

type Sizes = Record<'jobs' | 'machines' | 'objective' | 'span' | 'density' | 'running' | 'transfer', number>;

export const generator: Generator<Sizes> = {
  options: {
    jobs: { describe: 'how many jobs', default: 30, min: 1, max: 1000 },
    machines: { describe: 'how many machines', default: 8, min: 1, max: 1000 },
    objective: { describe: '1 for the total time, 2 for the last finish', default: 2, min: 1, max: 2 },
    span: { describe: 'how many of the jobs just before it a job may need', default: 10, min: 0, max: 1000 },
    density: { describe: 'the percentage of those that it does need', default: 20, min: 0, max: 100 },
    running: { describe: 'the longest running time', default: 99, min: 1, max: 1e6 },
    transfer: { describe: 'the longest transfer time', default: 30, min: 0, max: 1e6 },
  },
  generate({ jobs, machines, objective, span, density, running, transfer }, random) {
    const pairs = range(jobs).flatMap((job) =>
      range(job)
        .filter((need) => job - need <= span && random.below(100) < density)
        .map((need) => [need + 1, job + 1]),
    );
    const lines = [
      [jobs, pairs.length, machines, objective],
      ...pairs,
      ...range(jobs).map(() => range(machines).map(() => random.between(1, running))),
      ...range(machines).map((from) =>
        range(machines).map((to) => (from === to ? 0 : random.between(0, transfer))),
      ),
    ];
    return lines.map((line) => `${line.join(' ')}\n`).join('');
  },
};
