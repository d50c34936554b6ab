// What only the search needs.
import { type Greedy, greedy } from './greedy.js';
import type { Input } from './rules.js';

/** List `i` is `items[start[i]]` up to, but without, `items[start[i + 1]]`. */
interface Lists {
  start: Int32Array;
  items: Int32Array;
}

export interface Tables extends Greedy {
  /** For each library, best first. */
  books: Lists;
  /** For each book, the libraries that hold it. */
  holders: Lists;
  /** Two ids for each book that just two libraries hold: either can stand in for the other. */
  pairs: Int32Array;
  /** Whether each library needs so little of the time that their order hardly matters. */
  isCoverage: boolean;
}

function flatten(lists: (number[] | Int32Array)[]): Lists {
  const start = new Int32Array(lists.length + 1);
  lists.forEach((list, index) => (start[index + 1] = start[index] + list.length));
  const items = new Int32Array(start[lists.length]);
  lists.forEach((list, index) => items.set(list, start[index]));
  return { start, items };
}

export function prepare(input: Input): Tables {
  const { days, scores, libraries } = input;
  const holders = Array.from(scores, (): number[] => []);
  libraries.forEach(({ books }, id) => books.forEach((book) => holders[book].push(id)));
  return {
    ...greedy(input),
    books: flatten(libraries.map(({ books }) => books)),
    holders: flatten(holders),
    pairs: Int32Array.from(holders.filter((ids) => ids.length === 2).flat()),
    isCoverage: libraries.every(({ signup, books, perDay }) => signup + books.length / perDay <= days / 50),
  };
}
