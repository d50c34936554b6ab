import type { Budget } from '../../base/budget.js';
import { Cycle } from './cycle.js';
import type { Metric } from './problem.js';
import { ADD, DROP, Rewiring } from './rewiring.js';

/** Parts that split the tour when taken alone are tried in pairs. More find more, at a quadratic cost. */
const MOST_PAIRED = 80;
const NODES_PER_STEP = 32;

/** A connected part of the graph of legs that only one of two tours has. */
interface Part {
  /** The ends of the host's legs, and of the donor's. */
  dropped: number[];
  added: number[];
  gain: number;
}

type Rule = (cycle: Cycle) => boolean;

function partsOf(metric: Metric, host: Cycle, donor: Cycle): Part[] {
  const isSeen = new Uint8Array(metric.count);
  const waiting: number[] = [];

  /** Lists a node's legs that only `owner` has, and returns their length. Each leg is listed from its lower end. */
  function collect(node: number, owner: Cycle, other: Cycle, legs: number[]): number {
    let length = 0;
    for (let side = 0; side < 2; side++) {
      const beside = owner.links[2 * node + side];
      if (other.hasLeg(node, beside)) continue;
      if (isSeen[beside] === 0) waiting.push(beside);
      isSeen[beside] = 1;
      if (beside < node) continue;
      legs.push(node, beside);
      length += metric.distance(node, beside);
    }
    return length;
  }

  const parts: Part[] = [];
  for (let first = 0; first < metric.count; first++) {
    const isShared =
      donor.hasLeg(first, host.links[2 * first]) && donor.hasLeg(first, host.links[2 * first + 1]);
    if (isShared || isSeen[first] === 1) continue;
    const part: Part = { dropped: [], added: [], gain: 0 };
    isSeen[first] = 1;
    for (let node: number | undefined = first; node !== undefined; node = waiting.pop()) {
      part.gain += collect(node, host, donor, part.dropped) - collect(node, donor, host, part.added);
    }
    parts.push(part);
  }
  return parts.sort((left, right) => right.gain - left.gain);
}

/** The host, with each part of the donor that shortens it and leaves one tour. */
function withBetterParts(metric: Metric, host: Cycle, donor: Cycle, isAllowed: Rule, budget: Budget): Cycle {
  const child = new Cycle(metric, host.order);
  const rewiring = new Rewiring(metric, child);

  /** Returns whether the parts leave one tour. They are kept if that is shorter and allowed. */
  function tryTaking(parts: Part[]): { isWhole: boolean; isTaken: boolean } {
    for (const { dropped, added } of parts) {
      for (let at = 0; at < dropped.length; at += 2) rewiring.change(dropped[at], dropped[at + 1], DROP);
      for (let at = 0; at < added.length; at += 2) rewiring.change(added[at], added[at + 1], ADD);
    }
    const isWhole = rewiring.findSubtours() === 1;
    const isBetter = isWhole && rewiring.gain > child.rounding;
    budget.spend(Math.ceil(rewiring.changesEnd / 6 + (isBetter ? metric.count / NODES_PER_STEP : 0)));
    const isTaken = isBetter && isAllowed(child);
    if (isTaken) rewiring.commit();
    else rewiring.undo();
    return { isWhole, isTaken };
  }

  const splitting = partsOf(metric, host, donor).filter(
    (part) => !budget.isStopped && !tryTaking([part]).isWhole,
  );
  const left = new Set(splitting.sort((a, b) => Math.abs(b.gain) - Math.abs(a.gain)).slice(0, MOST_PAIRED));
  for (const part of left) {
    left.delete(part);
    for (const other of left) {
      if (part.gain + other.gain <= 0 || budget.isStopped || !tryTaking([part, other]).isTaken) continue;
      left.delete(other);
      break;
    }
  }
  return child;
}

/**
 * Partition crossover (Whitley, Hains and Howe, "Tunneling between optima", 2009): where two tours differ in separate
 * parts, the child takes the shorter way through each. It is no longer than either. `isAllowed` may read only the
 * links of the cycle that it is given.
 */
export function crossByParts(
  metric: Metric,
  first: Cycle,
  second: Cycle,
  budget: Budget,
  isAllowed: Rule = () => true,
): Cycle {
  const fromFirst = withBetterParts(metric, first, second, isAllowed, budget);
  // Parts that can only be taken all together are had by starting from the other tour.
  const fromSecond = withBetterParts(metric, second, fromFirst, isAllowed, budget);
  return fromSecond.length < fromFirst.length ? fromSecond : fromFirst;
}
