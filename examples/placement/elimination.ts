// The least total time, by variable elimination: dynamic programming for chains, narrow bands and tiny graphs.
import { type Input, type Placement, range } from './rules.js';

/** More would take on wider graphs, and keep the other solvers waiting for longer. */
const MAX_STEPS = 5e7;

/** A job's scope is the higher-numbered jobs that are linked to it, directly or through lower-numbered ones. */
function* scopes({ jobs, needs, neededBy }: Input): Generator<[job: number, scope: number[]]> {
  const linked = range(jobs).map((job) => new Set([...needs[job], ...neededBy[job]]));
  for (const job of range(jobs)) {
    const scope = [...linked[job]].filter((other) => other > job).sort((one, other) => one - other);
    for (const other of scope) linked[scope[0]].add(other);
    yield [job, scope];
  }
}

export function suitsElimination(input: Input): boolean {
  if (input.objective !== 'total time') return false;
  let steps = 0;
  for (const [, scope] of scopes(input)) {
    steps += input.machines ** (scope.length + 1);
    if (steps > MAX_STEPS) return false;
  }
  return true;
}

/**
 * Removes the jobs in the order of their numbers. Each leaves a table of its least cost for every placement of its
 * scope. Exact; a job takes machines^(scope + 1) steps.
 */
export function eliminate(input: Input): Placement {
  const { jobs, machines, needs, runTime, transfer } = input;
  const machineOf = range(jobs).fill(0);

  // The objective is a sum of terms that read `machineOf`. Each is kept with the lowest-numbered job that it reads.
  const terms = range(jobs).map((job) => [() => runTime[job][machineOf[job]]]);
  for (const job of range(jobs)) {
    for (const need of needs[job])
      terms[Math.min(job, need)].push(() => transfer[machineOf[need]][machineOf[job]]);
  }

  /** Moves a job to where its terms cost least, and returns that cost. */
  function placeBest(job: number): number {
    let least = Infinity;
    let best = 0;
    for (let machine = 0; machine < machines; machine++) {
      machineOf[job] = machine;
      let cost = 0;
      for (const term of terms[job]) cost += term();
      if (cost < least) [least, best] = [cost, machine];
    }
    machineOf[job] = best;
    return least;
  }

  for (const [job, scope] of scopes(input)) {
    if (scope.length === 0) continue;
    // An index into the table has one digit, in base `machines`, for each job of the scope.
    const strides = scope.map((_, digit) => machines ** digit);
    const table = new Float64Array(machines ** scope.length).map((_, index) => {
      scope.forEach((other, digit) => (machineOf[other] = Math.floor(index / strides[digit]) % machines));
      return placeBest(job);
    });
    const indexNow = () => scope.reduce((sum, other, digit) => sum + machineOf[other] * strides[digit], 0);
    terms[scope[0]].push(() => table[indexNow()]);
  }

  // Going backwards, each job finds its scope already placed.
  for (const job of range(jobs).reverse()) placeBest(job);
  return machineOf;
}
