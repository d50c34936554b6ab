// Weighted set cover: choose the cheapest columns that cover every row.
// Input: `rows columns`, each column's cost, then for each row a count and the columns that cover it, from 1.
// Answer: the chosen columns.
import { defineModel, subset } from 'ratchet-opt';

export default defineModel({
  goal: 'minimize',

  readInput(reader) {
    const height = reader.integer('the number of rows', 1, 1e7);
    const size = reader.integer('the number of columns', 1, 1e7);
    const costs = reader.integers(size, 'a cost', 0, 1e9);
    const rows = Array.from({ length: height }, () =>
      reader.integers(reader.integer('a count', 1, size), 'a column', 1, size).map((column) => column - 1),
    );
    return { size, costs, rows };
  },

  readAnswer({ size }, reader) {
    const isChosen = new Uint8Array(size);
    while (!reader.isAtEnd) {
      const column = reader.integer('a column', 1, size);
      if (isChosen[column - 1]++) reader.fail(`column ${column} comes twice`);
    }
    return isChosen;
  },
  writeAnswer: (_, isChosen) =>
    `${[...isChosen].flatMap((flag, column) => (flag ? column + 1 : [])).join(' ')}\n`,

  shape: ({ size }) => subset(size),

  model({ costs, rows }, isChosen, model) {
    model.add('cost', costs, (cost, column) => cost * isChosen(column));
    model.atLeast('cover', rows.length, model.sum(rows, isChosen), 1);
  },
});
