// Kryssring (Swedish olympiad, 2018): fill a board with o and x, with as few lines of three alike as can be.
// Input: the test's number, `rows columns`, each row's count of x, then the rows, with `.` for a free cell.
// Answer: the filled rows. This is the rules alone, enough for small boards; see ../kryssring-deltas.
import { defineTask, InvalidAnswer, labels } from 'ratchet-opt';

const cellsOf = (rows: string[]) => Int32Array.from(rows.join(''), (mark) => 'ox'.indexOf(mark));

export default defineTask({
  goal: 'minimize',

  readInput(reader) {
    reader.integer("the test's number", 0, 1000);
    const height = reader.integer('the number of rows', 1, 1000);
    const width = reader.integer('the number of columns', 1, 1000);
    const crosses = reader.integers(height, 'a count of x', 0, width);
    return { height, width, crosses, given: cellsOf(reader.grid(height, width, 'the board', '.ox')) };
  },

  readAnswer: ({ height, width }, reader) => cellsOf(reader.grid(height, width, 'the board', 'ox')),
  writeAnswer: ({ width }, cells) =>
    Array.from(cells, (mark, cell) => 'ox'[mark] + ((cell + 1) % width === 0 ? '\n' : '')).join(''),

  judge({ height, width, crosses, given }, cells) {
    const isLine = (middle: number, step: number) =>
      ~((cells[middle - step] ^ cells[middle]) | (cells[middle + step] ^ cells[middle])) & 1;
    let lines = 0;
    for (let row = 0, cell = 0; row < height; row++) {
      const isInnerRow = row > 0 && row < height - 1;
      let count = 0;
      for (let column = 0; column < width; column++, cell++) {
        if (given[cell] === 1 - cells[cell])
          throw new InvalidAnswer('changed', `row ${row + 1} loses a mark`);
        const isInnerColumn = column > 0 && column < width - 1;
        if (isInnerColumn) lines += isLine(cell, 1);
        if (isInnerRow) lines += isLine(cell, width);
        if (isInnerRow && isInnerColumn) lines += isLine(cell, width - 1) + isLine(cell, width + 1);
        count += cells[cell];
      }
      if (count !== crosses[row]) throw new InvalidAnswer('count', `row ${row + 1} has ${count} of x`);
    }
    return lines;
  },

  score: { max: 10, of: (_, lines, best) => (lines <= best ? 10 : Math.max(0, 10 * (2 - lines / best))) },

  shape: ({ width, crosses, given }) =>
    labels(given.length, 2, {
      fixed: (cell) => given[cell],
      group: (cell) => Math.floor(cell / width),
      counts: (row) => [width - crosses[row], crosses[row]],
    }),
});
