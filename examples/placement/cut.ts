// The least total time on two machines, as a minimum cut.
import { type Input, type Placement, range } from './rules.js';

const UNREACHED = -1;

export function suitsCut({ objective, machines, transfer }: Input): boolean {
  return objective === 'total time' && machines === 2 && transfer[0][0] === 0 && transfer[1][1] === 0;
}

/**
 * Jobs on the source's side of the cut go to machine 0, and the others to machine 1. Exact if a transfer within a
 * machine is free. The flow is Edmonds and Karp's: O(jobs × edges²) at worst.
 */
export function minimumCut({ jobs, needs, runTime, transfer }: Input): Placement {
  const [source, sink] = [jobs, jobs + 1];
  const capacity = range(jobs + 2).map(() => new Map<number, number>());
  const capacityOf = (from: number, to: number): number => capacity[from].get(to) ?? 0;
  const add = (from: number, to: number, amount: number) =>
    capacity[from].set(to, capacityOf(from, to) + amount);
  for (const job of range(jobs)) {
    add(source, job, runTime[job][1]);
    add(job, sink, runTime[job][0]);
    for (const need of needs[job]) {
      add(need, job, transfer[0][1]);
      add(job, need, transfer[1][0]);
    }
  }

  for (;;) {
    // Breadth first, so that the path to the sink is a shortest one.
    const cameFrom = range(jobs + 2).fill(UNREACHED);
    cameFrom[source] = source;
    const queue = [source];
    for (const from of queue) {
      for (const [to, left] of capacity[from]) {
        if (left === 0 || cameFrom[to] !== UNREACHED) continue;
        cameFrom[to] = from;
        queue.push(to);
      }
    }
    if (cameFrom[sink] === UNREACHED) return range(jobs).map((job) => (cameFrom[job] === UNREACHED ? 1 : 0));

    const path = [];
    for (let to = sink; to !== source; to = cameFrom[to]) path.push([cameFrom[to], to]);
    const flow = Math.min(...path.map(([from, to]) => capacityOf(from, to)));
    for (const [from, to] of path) {
      add(from, to, -flow);
      add(to, from, flow);
    }
  }
}
