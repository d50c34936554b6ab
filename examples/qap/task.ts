// Quadratic assignment: give each facility a site, so that the flows between them travel as little as they can.
// Input: n, then the n x n flows, then the n x n distances. Answer: each facility's site, from 1.
import { defineTask, permutation, readPermutation } from 'ratchet-opt';

export default defineTask({
  goal: 'minimize',

  readInput(reader) {
    const size = reader.integer('the size', 1, 1000);
    const flows = reader.integers(size * size, 'a flow', 0, 1e9);
    const distances = reader.integers(size * size, 'a distance', 0, 1e9);
    return { size, flows, distances };
  },

  readAnswer: ({ size }, reader) => readPermutation(reader, size, 1),
  writeAnswer: (_, sites) => `${sites.map((site) => site + 1).join(' ')}\n`,

  judge({ size, flows, distances }, sites) {
    let cost = 0;
    for (let from = 0; from < size; from++) {
      const row = sites[from] * size;
      for (let to = 0; to < size; to++) cost += flows[from * size + to] * distances[row + sites[to]];
    }
    return cost;
  },

  shape: ({ size }) => permutation(size),
});
