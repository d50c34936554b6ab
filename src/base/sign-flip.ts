import { Random } from './random.js';

/** Up to this many differences, every pattern of signs is tried. Each one more doubles the time. */
const MOST_FOR_EXACT = 16;
/**
 * How many random patterns are tried where there are too many to try all. With this many, a chance of 0.05 has a
 * standard error of 0.003; more takes longer.
 */
const SAMPLES = 4999;
/** Sums this close, as a share of the greatest possible sum, differ only by rounding and count as equal. */
const TOLERANCE = 1e-11;

/** The sum of `sizes`, with each sign taken from a bit. `nextBits` gives 32 at a time. */
function signedSum(sizes: Float64Array, nextBits: () => number): number {
  let sum = 0;
  let bits = 0;
  for (let index = 0; index < sizes.length; index++) {
    bits = index % 32 === 0 ? nextBits() : bits >> 1;
    sum += (2 * (bits & 1) - 1) * sizes[index];
  }
  return sum;
}

/**
 * Fisher's paired randomisation test, two-sided: the chance of a sum at least as far from zero, if each difference
 * was as likely to have the other sign. Differences must be finite. The same ones always give the same chance.
 */
export function signFlipChance(differences: number[]): number {
  const sizes = Float64Array.from(
    differences.filter((difference) => difference !== 0),
    Math.abs,
  ).sort();
  const observed = Math.abs(differences.reduce((sum, difference) => sum + difference, 0));
  const threshold = observed - TOLERANCE * sizes.reduce((sum, size) => sum + size, 0);
  const isAsFar = (nextBits: () => number): boolean => Math.abs(signedSum(sizes, nextBits)) >= threshold;

  let asFar = 0;
  if (sizes.length <= MOST_FOR_EXACT) {
    const patterns = 2 ** sizes.length;
    for (let pattern = 0; pattern < patterns; pattern++) if (isAsFar(() => pattern)) asFar++;
    return asFar / patterns;
  }
  const random = new Random('sign flip');
  const randomBits = (): number => random.bits();
  for (let sample = 0; sample < SAMPLES; sample++) if (isAsFar(randomBits)) asFar++;
  // The observed pattern counts as a sample too, so that the chance is never 0 (Phipson and Smyth 2010).
  return (asFar + 1) / (SAMPLES + 1);
}
