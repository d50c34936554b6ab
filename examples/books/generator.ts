import type { Generator } from 'ratchet-opt';

type Sizes = Record<'books' | 'libraries' | 'days' | 'held' | 'signup' | 'speed', number>;

export const generator: Generator<Sizes> = {
  options: {
    books: { describe: 'how many books', default: 600, min: 1, max: 1e5 },
    libraries: { describe: 'how many libraries', default: 40, min: 1, max: 1e5 },
    days: { describe: 'the deadline', default: 40, min: 1, max: 1e5 },
    held: { describe: 'the most books in a library', default: 60, min: 1, max: 1000 },
    signup: { describe: 'the most days to sign up', default: 6, min: 1, max: 1e5 },
    speed: { describe: 'the most books that a library ships in a day', default: 2, min: 1, max: 1e5 },
  },
  generate({ books, libraries, days, held, signup, speed }, random) {
    const lines = [[books, libraries, days], Array.from({ length: books }, () => random.between(1, 100))];
    for (let id = 0; id < libraries; id++) {
      const own = new Set(Array.from({ length: random.between(1, held) }, () => random.below(books)));
      lines.push([own.size, random.between(1, signup), random.between(1, speed)], [...own]);
    }
    return lines.map((line) => `${line.join(' ')}\n`).join('');
  },
};
