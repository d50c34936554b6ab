/** The share of trials that count as good, besides the best. More averages out noise; less closes in sooner. */
const GOOD_SHARE = 0.2;
/** The most trials that count as good. Fewer keeps a long search closing in, but averages out less noise. */
const MOST_GOOD = 25;

/** How a loss compares with the others of its list. Only order counts, so scale and outliers do not matter. */
export interface Rank {
  /** From 0 to 1: greatest for the best, and 0 for all but the best few. */
  goodness: number;
  /**
   * Higher is better: about 0 on average, and -1 for a failure. It follows the log of the place, which sets the
   * best few apart.
   */
  advantage: number;
}

/** Equal losses share their ranks evenly. Those that equal the worst are not good, so a plateau draws no trials. */
export function ranksOf(losses: number[]): Rank[] {
  const count = losses.length;
  const goodCount = Math.min(GOOD_SHARE * count + 1, MOST_GOOD);
  // Goodness falls in a straight line from the first place to the last good one. This is the area under that line.
  const goodnessUpTo = (place: number): number =>
    (goodCount / 2) * (1 - Math.max(1 - place / goodCount, 0) ** 2);
  const order = losses.map((_, index) => index).sort((one, other) => losses[one] - losses[other] || 0);
  const ranks = new Array<Rank>(count);
  for (let start = 0, end = 0; start < count; start = end) {
    const loss = losses[order[start]];
    do end++;
    while (end < count && losses[order[end]] === loss);
    const rank = {
      goodness: end === count ? 0 : (goodnessUpTo(end) - goodnessUpTo(start)) / (end - start),
      advantage: loss === Infinity ? -1 : Math.log((2 * count) / (start + end)) - 1,
    };
    for (let place = start; place < end; place++) ranks[order[place]] = rank;
  }
  return ranks;
}
