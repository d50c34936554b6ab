// Kryssring (Swedish olympiad, 2018): fill a board with o and x, with as few lines of three alike as can be.
// Input: the test's number, `rows columns`, each row's count of x, then the rows, with `.` for a free cell.
// Answer: the filled rows.
import { defineModel, labels } from 'ratchet-opt';

const cellsOf = (rows: string[]) => Int32Array.from(rows.join(''), (mark) => 'ox'.indexOf(mark));

export default defineModel({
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

  shape: ({ width, crosses, given }) =>
    labels(given.length, 2, {
      fixed: (cell) => given[cell],
      group: (cell) => Math.floor(cell / width),
      counts: (row) => [width - crosses[row], crosses[row]],
    }),

  model({ height, width }, mark, model) {
    // A term for each cell in which a line can start.
    function addLines(name: string, down: number, across: number) {
      const step = down * width + across;
      model.add(name, Math.max(height - 2 * down, 0) * width, (cell) => {
        const lastColumn = (cell % width) + 2 * across;
        const fits = lastColumn >= 0 && lastColumn < width;
        return fits && mark(cell) === mark(cell + step) && mark(cell) === mark(cell + 2 * step);
      });
    }
    addLines('across', 0, 1);
    addLines('down', 1, 0);
    addLines('diagonal', 1, 1);
    addLines('diagonal', 1, -1);
  },

  score: { max: 10, of: (_, lines, best) => (lines <= best ? 10 : Math.max(0, 10 * (2 - lines / best))) },
});
