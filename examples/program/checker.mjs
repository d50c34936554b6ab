// A checker in testlib's convention: called as `checker INPUT OUTPUT ANSWER`, it speaks on standard error.
import { readFileSync } from 'node:fs';

const [[count, ...places], tour] = process.argv
  .slice(2, 4)
  .map((file) => (readFileSync(file, 'utf8').match(/\S+/g) ?? []).map(Number));

if (tour.length !== count || tour.toSorted((a, b) => a - b).some((point, rank) => point !== rank)) {
  console.error(`wrong answer: expected each of the ${count} points once`);
  process.exit(1);
}
const length = tour.reduce((sum, point, place) => {
  const previous = tour.at(place - 1);
  return (
    sum +
    Math.round(
      Math.hypot(places[2 * point] - places[2 * previous], places[2 * point + 1] - places[2 * previous + 1]),
    )
  );
}, 0);
console.error(`points ${length}`);
process.exit(7);
