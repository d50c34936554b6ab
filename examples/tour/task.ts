// The shortest closed tour of some cities. The shape prices its moves by the distance.
// Input: TSPLIB's header, then a line `id x y` for each city. Answer: the ids in the order of the tour.
import { defineTask, readPermutation, tour } from 'ratchet-opt';

export default defineTask({
  goal: 'minimize',

  readInput(reader) {
    while (reader.word('NODE_COORD_SECTION') !== 'NODE_COORD_SECTION');
    const x: number[] = [];
    const y: number[] = [];
    while (!reader.isAtEnd && reader.word('an id') !== 'EOF') {
      x.push(reader.decimal('x'));
      y.push(reader.decimal('y'));
    }
    // Rounds as Math.round does, which is several times slower.
    const distance = (from: number, to: number) =>
      Math.floor(Math.sqrt((x[from] - x[to]) ** 2 + (y[from] - y[to]) ** 2) + 0.5);
    return { size: x.length, x, y, distance };
  },

  readAnswer: ({ size }, reader) => readPermutation(reader, size, 1),
  writeAnswer: (_, cities) => `${cities.map((city) => city + 1).join(' ')}\n`,

  judge({ size, distance }, cities) {
    let length = 0;
    for (let at = 0; at < size; at++) length += distance(cities[at === 0 ? size - 1 : at - 1], cities[at]);
    return length;
  },

  shape: ({ size, x, y, distance }) => tour(size, distance, { point: (city) => [x[city], y[city]] }),
});
