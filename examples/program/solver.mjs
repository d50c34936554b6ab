// The shortest round trip through points. Any language would do: read standard input, print an answer in time.
// Input: n, then n lines `x y`. Answer: the points in order, counted from 0.
import { readFileSync } from 'node:fs';

const [seed, seconds, bestFile] = process.argv.slice(2);
const numbersIn = (file) => (readFileSync(file, 'utf8').match(/\S+/g) ?? []).map(Number);
const [count, ...places] = numbersIn(0);
// The file of the best answer so far is empty at first.
const best = numbersIn(bestFile);
const tour = best.length > 0 ? best : Array.from({ length: count }, (_, point) => point);

let state = 1 + Number(seed);
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;

function leg(from, to) {
  const [one, other] = [2 * tour[from], 2 * tour[to % count]];
  return Math.round(Math.hypot(places[one] - places[other], places[one + 1] - places[other + 1]));
}

// 2-opt moves, annealed. Ratchet keeps the result only if it is better, so the solver need not.
const heat = leg(0, 1) * random();
for (let left = 1; left > 0; left = 1 - performance.now() / 1000 / seconds) {
  const [from, to] = [random(), random()].map((share) => Math.floor(share * count)).sort((a, b) => a - b);
  const rise = leg(from, to) + leg((from + 1) % count, to + 1) - leg(from, from + 1) - leg(to, to + 1);
  if (rise < -heat * left ** 3 * Math.log(random()))
    tour.splice(from + 1, to - from, ...tour.slice(from + 1, to + 1).reverse());
}
console.log(tour.join(' '));
