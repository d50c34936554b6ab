// Where order hardly matters: choose a set of libraries whose sign-ups fit, to cover the most score.
import type { Moves, Random } from 'ratchet-opt';
import { coveredScore, type Input, type Plan } from './rules.js';
import type { Tables } from './tables.js';

/** The guide pays for a spare day a little less than it is worth, so that the days are all used in the end. */
const SPARE_DAY_SHARE = 0.95;

function spareDaysOf({ days, libraries }: Input, { order }: Plan): number {
  // The last day is for shipping.
  return order.reduce((left, id) => left - libraries[id].signup, days - 1);
}

export function coverageGuide(input: Input, plan: Plan, { dayValue }: Tables): number {
  return coveredScore(input, plan.order) + SPARE_DAY_SHARE * dayValue * spareDaysOf(input, plan);
}

export function coverageMoves(input: Input, plan: Plan, random: Random, tables: Tables): Moves {
  const { scores, libraries } = input;
  const { books, holders, pairs } = tables;
  const { order } = plan;
  const dayPay = SPARE_DAY_SHARE * tables.dayValue;
  const signup = Int32Array.from(libraries, (library) => library.signup);
  /** Each library's index in `order`, or -1. */
  const place = new Int32Array(libraries.length).fill(-1);
  /** For each book, how many chosen libraries hold it, and the xor of their ids: the id itself if there is one. */
  const copies = new Int32Array(scores.length);
  const holderXor = new Int32Array(scores.length);
  /** For each library, the score of its books that no other chosen library holds. */
  const worth = Float64Array.from(libraries, (library) =>
    library.books.reduce((sum, book) => sum + scores[book], 0),
  );
  let spareDays = spareDaysOf(input, plan);
  let flipped = 0;
  let joining = 0;
  let leaving = 0;

  /** Counts a library's books in (+1) or out (-1). */
  function count(id: number, step: number): void {
    for (let at = books.start[id]; at < books.start[id + 1]; at++) {
      const book = books.items[at];
      const others = step > 0 ? copies[book]++ : --copies[book];
      const change = step * scores[book];
      if (others === 1) worth[step > 0 ? holderXor[book] : holderXor[book] ^ id] -= change;
      holderXor[book] ^= id;
      if (others > 0) continue;
      for (let next = holders.start[book]; next < holders.start[book + 1]; next++) {
        if (holders.items[next] !== id) worth[holders.items[next]] -= change;
      }
    }
  }

  function toggle(id: number): void {
    const step = place[id] < 0 ? 1 : -1;
    if (step > 0) place[id] = order.push(id) - 1;
    else {
      const last = order[order.length - 1];
      order[place[id]] = last;
      place[last] = place[id];
      place[id] = -1;
      order.pop();
    }
    count(id, step);
    spareDays -= step * signup[id];
    plan.shipper = undefined;
  }

  function priceFlip(): number {
    flipped = random.below(libraries.length);
    const gain = worth[flipped] - dayPay * signup[flipped];
    if (place[flipped] >= 0) return -gain;
    return signup[flipped] <= spareDays ? gain : NaN;
  }

  function priceSwap(): number {
    const pair = 2 * random.below(pairs.length / 2);
    const side = place[pairs[pair]] < 0 ? 0 : 1;
    joining = pairs[pair + side];
    leaving = pairs[pair + 1 - side];
    const moreDays = signup[joining] - signup[leaving];
    if (place[joining] >= 0 || place[leaving] < 0 || moreDays > spareDays) return NaN;
    let gain = worth[joining] - worth[leaving];
    // A book that passes from one to the other is not lost.
    for (let at = books.start[joining]; at < books.start[joining + 1]; at++) {
      const book = books.items[at];
      if (holderXor[book] === leaving && copies[book] === 1) gain += scores[book];
    }
    return gain - dayPay * moreDays;
  }

  function swap(): void {
    toggle(leaving);
    toggle(joining);
  }

  order.forEach((id, index) => {
    place[id] = index;
    count(id, 1);
  });
  return {
    flip: { delta: priceFlip, apply: () => toggle(flipped) },
    swap: { delta: priceSwap, apply: swap, weight: pairs.length > 0 ? 1 : 0 },
  };
}
