import { expect, it } from 'vitest';
import task from '../../examples/books/task.js';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { example } from '../support/own-tasks.js';
import { sandbox } from '../support/sandbox.js';
import { generate, permutations, readOne, source } from '../support/tasks.js';

const TINY = { books: 8, libraries: 4, days: 6, held: 5, signup: 3, speed: 1 };
const COVERAGE = { books: 1000, libraries: 300, days: 500, held: 4, signup: 6 };
const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

function rows(text) {
  const lines = text.trim().split('\n');
  return lines.map((line) => line.split(' ').map(Number));
}

function parse(text) {
  const [[, count, days], scores, ...rest] = rows(text);
  const libraries = seeds(count).map((id) => {
    const [, signup, perDay] = rest[2 * id];
    return { id, signup, perDay, books: rest[2 * id + 1] };
  });
  return { days, scores, libraries };
}

/** Plays an answer day by day, as the contest's statement does. */
function simulate(input, answer) {
  const { days, scores, libraries } = parse(input);
  const [[count], ...rest] = rows(answer);
  const queue = seeds(count).map((at) => ({ ...libraries[rest[2 * at][0]], books: rest[2 * at + 1] }));
  const open = [];
  const shipped = new Set();
  for (let day = 0; day < days; day++) {
    for (const { books, perDay } of open) for (const book of books.splice(0, perDay)) shipped.add(book);
    if (queue.length > 0 && --queue[0].signup === 0) open.push(queue.shift());
  }
  return sum([...shipped].map((book) => scores[book]));
}

/** Tries every order, and for each book every library with room. */
function bruteForce(input) {
  const { days, scores, libraries } = parse(input);
  const bestFrom = (book, open) => {
    if (book === scores.length) return 0;
    let best = bestFrom(book + 1, open);
    for (const library of open.filter(({ room, books }) => room > 0 && books.includes(book))) {
      library.room--;
      best = Math.max(best, scores[book] + bestFrom(book + 1, open));
      library.room++;
    }
    return best;
  };
  const totals = [...permutations(libraries)].map((order) => {
    let left = days;
    const open = order.map(({ signup, perDay, books }) => ({ books, room: (left -= signup) * perDay }));
    return bestFrom(0, open);
  });
  return Math.max(...totals);
}

function randomAnswer(input, random) {
  const some = (items) => random.shuffle([...items]).slice(random.below(items.length));
  const entries = some(parse(input).libraries).map(({ id, books }) => {
    const listed = some(books);
    return `${id} ${listed.length}\n${listed.join(' ')}\n`;
  });
  return `${entries.length}\n${entries.join('')}`;
}

const read = (instance, text) => task.readAnswer(instance, source(text));

/** Every answer offered must be worth, as text, what the judge says. Returns the last one's score. */
async function search(input, start, steps, isChecking = false) {
  const instance = readOne(task, input);
  let score = simulate(input, start);
  await task.search(instance, {
    random: new Random('books'),
    budget: Budget.of({ steps }),
    best: read(instance, start),
    notes: task.firstLook(instance).notes,
    staleness: 0,
    isChecking,
    offer(latest) {
      const text = task.writeAnswer(instance, latest());
      score = simulate(input, text);
      expect(task.judge(instance, latest())).toBe(score);
      expect(task.judge(instance, read(instance, text))).toBe(score);
    },
  });
  return score;
}

it('judges random answers as a day-by-day simulation does, and writes them back at the same score', () => {
  for (const seed of seeds(100)) {
    const input = generate(task, { books: 40, libraries: 8, days: 12, held: 20 }, seed);
    const instance = readOne(task, input);
    const text = randomAnswer(input, new Random(`answer ${seed}`));
    const plan = read(instance, text);
    expect(task.judge(instance, plan)).toBe(simulate(input, text));
    expect(simulate(input, task.writeAnswer(instance, plan))).toBe(simulate(input, text));
  }
});

it('finds the optimum of tiny inputs, which is within the bound', async () => {
  for (const seed of seeds(25)) {
    const input = generate(task, TINY, seed);
    const optimum = bruteForce(input);
    expect(await search(input, '0\n', 5000), `seed ${seed}`).toBe(optimum);
    expect(readOne(task, input).bound).toBeGreaterThanOrEqual(optimum);
  }
});

it.each([
  ['slow', {}],
  ['quick', COVERAGE],
])('improves a poor answer with %s shipping, and prices each move rightly', async (_, sizes) => {
  const input = generate(task, sizes);
  const start = randomAnswer(input, new Random('start'));
  expect(await search(input, start, 3000, true)).toBeGreaterThan(simulate(input, start));
});

it('passes --check-moves in a workspace, and saves answers that are worth what it reports', async () => {
  const box = sandbox({ ...example('books'), 'inputs/own/quick.in': generate(task, COVERAGE) });
  expect(await box.ratchet('run', '--steps', 3000, '--seed', 1, '--check-moves')).toMatchObject({ code: 0 });
  const { tests } = await box.json('report');
  expect(tests.map(({ objective }) => objective)).toEqual(
    ['quick', 'sample'].map((name) =>
      simulate(box.read(`inputs/own/${name}.in`), box.read(`outputs/own/${name}.out`)),
    ),
  );
});

it.each([
  ['2\n0 1\n0\n0 1\n1\n', 'library 0 signs up twice'],
  ['1\n0 1\n2\n', 'library 0 does not hold book 2'],
  ['1\n0 2\n1 1\n', 'library 0 lists book 1 twice'],
  ['1\n2 1\n0\n', 'expected a library (a whole number from 0 to 1)'],
  ['1\n0 0\n', 'expected the number of books from library 0 (a whole number from 1 to 2)'],
  ['2\n0 1\n0\n', 'found the end of the file'],
  ['0\n0 1\n0\n', 'expected the end of the file'],
])('refuses the answer %j', (text, reason) => {
  const instance = readOne(task, '3 2 5\n1 2 3\n2 1 1\n0 1\n2 1 1\n1 2\n');
  expect(() => read(instance, text)).toThrow(reason);
});
