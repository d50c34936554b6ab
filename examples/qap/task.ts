// Quadratic assignment: give each facility a site, so that the flows between them travel as little as they can.
// Input: n, then the n x n flows, then the n x n distances. Answer: each facility's site, from 1.
import { defineModel, permutation, readPermutation } from 'ratchet-opt';

export default defineModel({
  goal: 'minimize',

  readInput(reader) {
    const size = reader.integer('the size', 1, 2000);
    const matrix = (what: string) => Array.from({ length: size }, () => reader.integers(size, what, 0, 1e9));
    return { size, flows: matrix('a flow'), distances: matrix('a distance') };
  },

  readAnswer: ({ size }, reader) => readPermutation(reader, size, 1),
  writeAnswer: (_, sites) => `${sites.map((site) => site + 1).join(' ')}\n`,

  shape: ({ size }) => permutation(size),

  model({ flows, distances }, site, model) {
    const sitesByFlow = site.pairs((from, to) => flows[from][to]);
    model.add('transport', sitesByFlow, (one, other) => distances[one][other]);
  },
});
