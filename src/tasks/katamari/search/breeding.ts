import type { Random } from '../../../base/random.js';
import type { PartialRoute } from './partial-route.js';
import type { Layout } from './tour.js';

// Each operator fills a cleared child, which may lack some objects, and returns false if it found no way.

/** Tries at finding a stretch to take. More give up on fewer pairs of parents, and waste more on those that are alike. */
const ATTEMPTS = 20;
/** Longer stretches bring more of the donor, and leave more to repair. */
const LONGEST_DONOR_STRETCH = 100;
/** The donor's stretch must come about as early in both routes, as a share of their length, or the weights will not fit. */
const LARGEST_SHIFT = 0.15;

/** Between two objects, the child goes the donor's way in place of the host's. */
export function replaceStretch(child: PartialRoute, host: Layout, donor: Layout, random: Random): boolean {
  const end = host.order.length - 1;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const length = 2 + random.below(Math.min(end >> 1, LONGEST_DONOR_STRETCH));
    let from = random.below(end + length) - length;
    const to = Math.min(from + length, end);
    from = Math.max(from, 0);
    while (from < to && host.order[host.place[donor.order[from]] + 1] === donor.order[from + 1]) from++;
    const hostFrom = host.place[donor.order[from]];
    const hostTo = host.place[donor.order[to]];
    const shift = Math.max(Math.abs(hostFrom - from), Math.abs(hostTo - to));
    if (to - from < 2 || hostTo <= hostFrom || shift > LARGEST_SHIFT * end) continue;

    // An object that is in that stretch and also elsewhere in the host stays in one of the two.
    const doesDonorKeep = random.below(2) === 0;
    if (doesDonorKeep) child.mark(donor.order, from + 1, to - 1, 1);
    child.copy(host.order, 0, hostFrom, 1);
    if (doesDonorKeep) child.mark(donor.order, from + 1, to - 1, 0);
    else child.mark(host.order, hostTo, end, 1);
    child.copy(donor.order, from + 1, to - 1, 1);
    if (!doesDonorKeep) child.mark(host.order, hostTo, end, 0);
    child.copy(host.order, hostTo, end, 1);
    return true;
  }
  return false;
}

/** A cut drawn in proportion to the length of its leg, so that it tends to fall between clusters. */
function longCut({ leg, length }: Layout, random: Random): number {
  let cut = 0;
  for (let left = length * random.fraction() - leg[0]; left > 0 && cut < leg.length - 2; left -= leg[cut])
    cut++;
  return cut;
}

/** Two stretches between long legs change places, each either way round. This moves whole clusters. */
export function swapStretches(child: PartialRoute, host: Layout, random: Random): boolean {
  const { order } = host;
  const end = order.length - 1;
  const first = longCut(host, random);
  const second = longCut(host, random);
  const third = random.below(4) === 0 ? end - 1 : longCut(host, random);
  const a = Math.min(first, second, third);
  const c = Math.max(first, second, third);
  const b = first + second + third - a - c;
  if (a === b || b === c) return false;
  child.copy(order, 0, a, 1);
  if (random.below(2) === 0) child.copy(order, b + 1, c, 1);
  else child.copy(order, c, b + 1, -1);
  if (random.below(2) === 0) child.copy(order, a + 1, b, 1);
  else child.copy(order, b, a + 1, -1);
  child.copy(order, c + 1, end, 1);
  return true;
}
