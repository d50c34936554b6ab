// Graph colouring: give neighbours different colours, and use as few as can be.
// Input: DIMACS, with `c` comments, `p edge n m` and a line `e u v` for each edge. Answer: each vertex's colour, from 1.
import { defineModel, labels } from 'ratchet-opt';

export default defineModel({
  goal: 'minimize',

  readInput(reader) {
    while (reader.word('the line that starts with p') !== 'p') reader.restOfLine();
    reader.word('the format');
    const size = reader.integer('the number of vertices', 1, 1e6);
    reader.integer('the number of edges', 0, 1e9);
    const vertex = () => reader.integer('a vertex', 1, size) - 1;
    const edges = [];
    while (!reader.isAtEnd) {
      if (reader.word('e or c') === 'e') edges.push({ from: vertex(), to: vertex() });
      else reader.restOfLine();
    }
    return { size, edges: edges.filter(({ from, to }) => from !== to) };
  },

  readAnswer({ size }, reader) {
    const colours = reader.integers(size, 'a colour', 1, Number.MAX_SAFE_INTEGER);
    const labelOf = new Map([...new Set(colours)].map((colour, label) => [colour, label]));
    return Int32Array.from(colours, (colour) => labelOf.get(colour)!);
  },
  writeAnswer: (_, colours) => `${colours.map((colour) => colour + 1).join(' ')}\n`,

  shape: ({ size }) => labels(size, size),

  model({ size, edges }, colour, model) {
    model.addCount('colours', size, model.count(colour));
    model.require('neighbours differ', colour.pairs(edges), (one, other) => one !== other);
  },
});
