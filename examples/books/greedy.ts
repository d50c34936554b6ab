// The first answer. A library's rate is the score that it would add, for each day of its sign-up.
import { capacityOf, type Input, type Plan } from './rules.js';

export interface Greedy {
  first: Plan;
  /** All libraries, by their rates on day 0, best first. */
  ranked: number[];
  /** What one more day is worth: the rate when 99% of the days are spent. 0 if they never are. */
  dayValue: number;
}

/** Signs up, again and again, a library whose rate is within 1% of the best. */
export function greedy({ days, scores, libraries }: Input): Greedy {
  const order: number[] = [];
  const shipper = new Int32Array(scores.length).fill(-1);
  let daysLeft = days;
  let dayValue = 0;
  const bestBooks = (id: number): Int32Array =>
    libraries[id].books
      .filter((book) => shipper[book] < 0)
      .subarray(0, capacityOf(libraries[id], daysLeft - libraries[id].signup));
  const rateOf = (id: number): number =>
    bestBooks(id).reduce((total, book) => total + scores[book], 0) / libraries[id].signup;

  const rates = Float64Array.from(libraries.keys(), rateOf);
  const ranked = [...libraries.keys()].sort((one, other) => rates[other] - rates[one]);
  for (let bar; (bar = 0.99 * rates.reduce((most, rate) => Math.max(most, rate))) > 0;) {
    for (const id of ranked) {
      // Rates only fall, so an old one that is too low need not be computed again.
      if (rates[id] < bar || (rates[id] = rateOf(id)) < bar) continue;
      for (const book of bestBooks(id)) shipper[book] = id;
      order.push(id);
      daysLeft -= libraries[id].signup;
      if (daysLeft <= days / 100) dayValue ||= rates[id];
      rates[id] = 0;
    }
  }
  return { first: { order, shipper }, ranked, dayValue };
}
