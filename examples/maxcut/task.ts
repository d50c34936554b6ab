// Max-cut: split a graph's vertices in two, so that the edges between the sides weigh as much as they can.
// Input: `n m`, then m lines `from to weight`. Answer: each vertex's side, 0 or 1.
import { defineModel, labels } from 'ratchet-opt';

export default defineModel({
  goal: 'maximize',

  readInput(reader) {
    const size = reader.integer('the number of vertices', 1, 1e7);
    const edges = Array.from({ length: reader.integer('the number of edges', 0, 2e7) }, () => ({
      from: reader.integer('a vertex', 1, size) - 1,
      to: reader.integer('a vertex', 1, size) - 1,
      weight: reader.integer('a weight', -1e9, 1e9),
    }));
    return { size, edges };
  },

  readAnswer: ({ size }, reader) => reader.integers(size, 'a side', 0, 1),
  writeAnswer: (_, sides) => `${sides.join(' ')}\n`,

  // An answer is one of two labels for each vertex. The other shapes are subset, permutation and lists.
  shape: ({ size }) => labels(size, 2),

  // The objective is a sum of terms, one for each edge. Any split is allowed; a rule would be stated like this:
  // model.require('the first vertex is on side 0', () => side(0) === 0);
  model({ edges }, side, model) {
    model.add('cut', edges, ({ from, to, weight }) => (side(from) === side(to) ? 0 : weight));
  },

  // Optional: a run stops working on a test that meets its bound.
  bound: ({ edges }) => edges.reduce((sum, { weight }) => sum + Math.max(weight, 0), 0),
});
