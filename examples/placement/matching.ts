// An early last finish where machines are plentiful: a bottleneck matching for each layer of jobs.
import { type Input, type Placement, range } from './rules.js';

const NOBODY = -1;

export function suitsMatching({ objective, layers, machines }: Input): boolean {
  return objective === 'last finish' && layers.every(({ length }) => length <= machines);
}

/** Each machine's job, if all can have their own machine and take at most `limit`. By Kuhn's augmenting paths. */
function matchWithin({ machines, runTime }: Input, layer: number[], limit: number): number[] | undefined {
  const jobOn = range(machines).fill(NOBODY);
  function place(job: number, isTried: Uint8Array): boolean {
    for (let machine = 0; machine < machines; machine++) {
      if (isTried[machine] || runTime[job][machine] > limit) continue;
      isTried[machine] = 1;
      if (jobOn[machine] !== NOBODY && !place(jobOn[machine], isTried)) continue;
      jobOn[machine] = job;
      return true;
    }
    return false;
  }
  return layer.every((job) => place(job, new Uint8Array(machines))) ? jobOn : undefined;
}

/**
 * Gives each job of a layer its own machine, so that the slowest is as quick as can be. No layer may have more
 * jobs than there are machines. It ignores transfers, and is exact if no job needs another and two jobs on a
 * machine always take longer than any one. Each step of the bisection costs O(layer² × machines).
 */
export function matchLayers(input: Input): Placement {
  const machineOf: Placement = [];
  for (const layer of input.layers) {
    let tooLow = 0;
    let enough = Math.max(...layer.map((job) => Math.max(...input.runTime[job])));
    while (enough - tooLow > 1) {
      const limit = Math.floor((tooLow + enough) / 2);
      if (matchWithin(input, layer, limit)) enough = limit;
      else tooLow = limit;
    }
    matchWithin(input, layer, enough)?.forEach((job, machine) => {
      if (job !== NOBODY) machineOf[job] = machine;
    });
  }
  return machineOf;
}
