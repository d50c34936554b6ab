// Kryssring (Swedish olympiad, 2018): fill a board with o and x, with as few lines of three alike as can be.
// Input: the test's number, `rows columns`, each row's count of x, then the rows, with `.` for a free cell.
// Answer: the filled rows. This is ../kryssring with a delta for its swaps.
import { defineTask, InvalidAnswer, type LabelDeltas, labels } from 'ratchet-opt';

const cellsOf = (rows: string[]) => Int32Array.from(rows.join(''), (mark) => 'ox'.indexOf(mark));

/** For each cell, a bit for each way that a line has it in the middle: across, down, and the two diagonals. */
function middlesOf(height: number, width: number): Uint8Array {
  return new Uint8Array(height * width).map((_, cell) => {
    const isInnerRow = cell >= width && cell < (height - 1) * width;
    const isInnerColumn = cell % width > 0 && cell % width < width - 1;
    return (isInnerColumn ? 1 : 0) | (isInnerRow ? 2 : 0) | (isInnerRow && isInnerColumn ? 12 : 0);
  });
}

function deltasOf(cells: Int32Array, width: number, middles: Uint8Array): LabelDeltas {
  const steps = Int32Array.of(1, width, width - 1, width + 1);
  // Over a cell's lines, the other cells that are x less those that are o: twice what turning it to x adds.
  const balance = new Int8Array(cells.length);

  function addToLines(cell: number, amount: number): void {
    for (let way = 0; way < 4; way++) {
      const step = steps[way];
      for (let side = -1; side <= 1; side++) {
        const middle = cell + side * step;
        if (middle < 0 || middle >= cells.length || (middles[middle] & (1 << way)) === 0) continue;
        balance[middle - step] += amount;
        balance[middle] += amount;
        balance[middle + step] += amount;
        balance[cell] -= amount;
      }
    }
  }
  cells.forEach((mark, cell) => addToLines(cell, 2 * mark - 1));

  /** How many lines hold both of two cells in a row. */
  function sharedLines(one: number, other: number): number {
    const apart = Math.abs(one - other);
    return apart > 2 ? 0 : apart === 2 ? 1 : (middles[one] & 1) + (middles[other] & 1);
  }

  return {
    swap: (one, other) =>
      (((cells[other] - cells[one]) * (balance[one] - balance[other])) >> 1) - sharedLines(one, other),
    changed: (cell, oldMark) => addToLines(cell, 2 * (cells[cell] - oldMark)),
  };
}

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

  prepare: ({ height, width }) => middlesOf(height, width),

  shape: ({ width, crosses, given }, middles) =>
    labels(given.length, 2, {
      fixed: (cell) => given[cell],
      group: (cell) => Math.floor(cell / width),
      counts: (row) => [width - crosses[row], crosses[row]],
      deltas: (cells) => deltasOf(cells, width, middles),
    }),
});
