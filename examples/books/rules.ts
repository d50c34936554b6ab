// The contest's formats and its score.
import { InvalidAnswer, type NumberReader } from 'ratchet-opt';

export interface Library {
  signup: number;
  perDay: number;
  /** Best first. */
  books: Int32Array;
}

export interface Input {
  days: number;
  scores: Int32Array;
  libraries: Library[];
}

export interface Plan {
  /** Libraries in the order of signing up. It may go on past the deadline. */
  order: number[];
  /** Each book's library, or -1. Without it, `order` is only a set, and `shipments` decides the rest. */
  shipper?: Int32Array;
}

export function readInput(reader: NumberReader): Input {
  const bookCount = reader.integer('the number of books', 1, 1e6);
  const length = reader.integer('the number of libraries', 1, 1e6);
  const days = reader.integer('the number of days', 0, 1e6);
  const scores = Int32Array.from(reader.integers(bookCount, 'a score', 0, 1e6));
  const libraries = Array.from({ length }, (): Library => {
    const size = reader.integer("a library's number of books", 1, bookCount);
    const signup = reader.integer('the days to sign up', 1, 1e6);
    const perDay = reader.integer('the books a day', 1, 1e6);
    const books = Int32Array.from(new Set(reader.integers(size, 'a book', 0, bookCount - 1)));
    return { signup, perDay, books: books.sort((one, other) => scores[other] - scores[one]) };
  });
  return { days, scores, libraries };
}

/** How many books a library can ship if its sign-up ends with `daysLeft`. */
export function capacityOf({ perDay, books }: Library, daysLeft: number): number {
  return Math.min(Math.max(daysLeft, 0) * perDay, books.length);
}

export function readAnswer({ days, scores, libraries }: Input, reader: NumberReader): Plan {
  const plan = { order: [] as number[], shipper: new Int32Array(scores.length).fill(-1) };
  const seen = new Set<number>();
  for (let left = reader.integer('the number of libraries', 0, libraries.length); left > 0; left--) {
    const id = reader.integer('a library', 0, libraries.length - 1);
    if (seen.has(id)) throw new InvalidAnswer('repeated library', `library ${id} signs up twice`);
    seen.add(id);
    days -= libraries[id].signup;
    if (days > 0) plan.order.push(id);
    const [held, listed] = [new Set(libraries[id].books), new Set<number>()];
    const count = reader.integer(`the number of books from library ${id}`, 1, held.size);
    reader.integers(count, 'a book', 0, scores.length - 1).forEach((book, index) => {
      if (!held.has(book))
        throw new InvalidAnswer('missing book', `library ${id} does not hold book ${book}`);
      if (listed.has(book))
        throw new InvalidAnswer('repeated book', `library ${id} lists book ${book} twice`);
      listed.add(book);
      if (index < capacityOf(libraries[id], days)) plan.shipper[book] = id;
    });
  }
  return plan;
}

/** Orders a set of libraries: those that need the most days for books that no other has go first. */
function busiestFirst({ scores, libraries }: Input, ids: number[]): number[] {
  const copies = new Int32Array(scores.length);
  for (const id of ids) for (const book of libraries[id].books) copies[book]++;
  const need = new Float64Array(libraries.length);
  for (const id of ids) for (const book of libraries[id].books) if (copies[book] === 1) need[id]++;
  return ids.toSorted(
    (one, other) => need[other] / libraries[other].perDay - need[one] / libraries[one].perDay,
  );
}

/** What each library ships in time. No book comes twice, and no list is empty. */
function shipments(input: Input, { order, shipper }: Plan): { id: number; books: number[] }[] {
  const isShipped = new Uint8Array(input.scores.length);
  let { days } = input;
  return (shipper ? order : busiestFirst(input, order)).flatMap((id) => {
    const library = input.libraries[id];
    const capacity = capacityOf(library, (days -= library.signup));
    const books: number[] = [];
    for (let at = 0; at < library.books.length && books.length < capacity; at++) {
      const book = library.books[at];
      if (shipper ? shipper[book] !== id : isShipped[book]) continue;
      isShipped[book] = 1;
      books.push(book);
    }
    return books.length > 0 ? [{ id, books }] : [];
  });
}

export function writeAnswer(input: Input, plan: Plan): string {
  const entries = shipments(input, plan).map(
    ({ id, books }) => `${id} ${books.length}\n${books.join(' ')}\n`,
  );
  return `${entries.length}\n${entries.join('')}`;
}

export function judge(input: Input, plan: Plan): number {
  let total = 0;
  for (const { books } of shipments(input, plan)) for (const book of books) total += input.scores[book];
  return total;
}

/** The score of all books that these libraries hold, as if there were time to ship them. */
export function coveredScore({ scores, libraries }: Input, ids: number[]): number {
  const isCovered = new Uint8Array(scores.length);
  for (const id of ids) for (const book of libraries[id].books) isCovered[book] = 1;
  return scores.reduce((total, score, book) => total + score * isCovered[book], 0);
}

export function bound(input: Input): number {
  const inTime = [...input.libraries.keys()].filter((id) => input.libraries[id].signup < input.days);
  return coveredScore(input, inTime);
}
