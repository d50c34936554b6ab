import { canAbsorb } from '../instance.js';
import type { Graph } from './graph.js';
import { ORIGIN } from './nodes.js';

export const LARGEST_EXACT = 16;

/**
 * The shortest valid route, by dynamic programming over subsets (Held and Karp). The ball's weight depends only
 * on the subset, so the weight rule merely forbids some steps. O(2^n n^2) time; n <= LARGEST_EXACT.
 */
export function exactOrder(graph: Graph): Int32Array {
  const { size, weight } = graph;
  const all = (1 << size) - 1;
  // Indexed by the subset taken and the node stood on: the least length to finish, and the next node on that way.
  const toGo = new Float64Array((all + 1) * (size + 1));
  const next = new Uint8Array(toGo.length);
  for (let taken = all - 1; taken >= 0; taken--) {
    const row = taken * (size + 1);
    let ball = graph.startWeight;
    for (let node = 1; node <= size; node++) if (taken & bitOf(node)) ball += weight[node];
    toGo.fill(Infinity, row, row + size + 1);
    for (let to = 1; to <= size && canAbsorb(ball, weight[to]); to++) {
      if (taken & bitOf(to)) continue;
      const onwards = toGo[(taken | bitOf(to)) * (size + 1) + to];
      for (let from = ORIGIN; from <= size; from++) {
        const length = graph.distance(from, to) + onwards;
        if (length >= toGo[row + from]) continue;
        toGo[row + from] = length;
        next[row + from] = to;
      }
    }
  }

  const order = new Int32Array(size + 2).fill(graph.end, 1);
  for (let place = 1, taken = 0; place <= size; taken |= bitOf(order[place++])) {
    order[place] = next[taken * (size + 1) + order[place - 1]];
  }
  return order;
}

function bitOf(node: number): number {
  return 1 << (node - 1);
}
