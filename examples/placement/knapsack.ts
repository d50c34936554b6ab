// The earliest last finish of independent jobs on a few machines, as a knapsack in several dimensions.
import { type Input, type Placement, range } from './rules.js';

/** More would take on longer jobs or more machines, at 8 bytes an entry. */
const MAX_ENTRIES = 2e7;

/** The last finish if each job in turn goes where it ends first. No load of an optimum is greater. */
function greedyFinish({ machines, runTime }: Input): number {
  const loads = range(machines).fill(0);
  for (const times of runTime) {
    const ends = loads.map((load, machine) => load + times[machine]);
    const machine = ends.indexOf(Math.min(...ends));
    loads[machine] = ends[machine];
  }
  return Math.max(...loads);
}

export function suitsKnapsack(input: Input): boolean {
  const { objective, layers, jobs, machines } = input;
  if (objective !== 'last finish' || layers.length > 1) return false;
  return jobs * (greedyFinish(input) + 1) ** (machines - 1) <= MAX_ENTRIES;
}

/** Exact if no job needs another. It fills jobs × (greedy last finish + 1)^(machines - 1) entries. */
export function knapsack(input: Input): Placement {
  const { jobs, machines, runTime } = input;
  // A state has one digit, in this base, for each machine but the last: a limit on its load.
  const base = greedyFinish(input) + 1;
  const last = machines - 1;
  const strides = range(last).map((machine) => base ** machine);
  const loadOf = (state: number, machine: number): number => Math.floor(state / strides[machine]) % base;

  // `least[count][state]` is the last machine's least load, with `count` jobs placed within those limits.
  const least = [new Float64Array(base ** last)];
  function loadIfPlaced(job: number, machine: number, state: number): number {
    const time = runTime[job][machine];
    if (machine === last) return least[job][state] + time;
    return loadOf(state, machine) < time ? Infinity : least[job][state - time * strides[machine]];
  }
  for (const job of range(jobs)) {
    let loads = least[job].map(() => Infinity);
    for (const machine of range(machines))
      loads = loads.map((load, state) => Math.min(load, loadIfPlaced(job, machine, state)));
    least.push(loads);
  }

  // Give every machine the same limit, and raise it until the last machine keeps to it too.
  const oneEach = strides.reduce((sum, stride) => sum + stride, 0);
  let finish = 0;
  while (least[jobs][finish * oneEach] > finish) finish++;

  const machineOf: Placement = [];
  for (let job = jobs - 1, state = finish * oneEach; job >= 0; job--) {
    const loads = range(machines).map((machine) => loadIfPlaced(job, machine, state));
    const machine = loads.indexOf(Math.min(...loads));
    if (machine !== last) state -= runTime[job][machine] * strides[machine];
    machineOf[job] = machine;
  }
  return machineOf;
}
