// A crossover for any state that is an array of whole numbers: a permutation, labels, a subset, or a task's own.
import type { Random } from '../../../base/random.js';
import type { Landscape } from '../../landscape.js';
import { isList } from '../../shapes/arguments.js';
import type { KnownShape } from '../../shapes/known.js';
import { identity, type Numbers } from '../../shapes/order.js';

/** Each swap may set two places, so this chance gives about half of them. */
const SWAP_CHANCE = 1 / 3;

export function isCrossable(state: unknown): boolean {
  return isList(state) && Array.from(state).every(Number.isInteger);
}

/** `other`, with its labels renamed so that its largest overlaps with `own` agree. */
function matched(own: number[], other: number[]): number[] {
  const overlaps = [...Map.groupBy(identity(own.length), (item) => `${other[item]} ${own[item]}`).values()];
  const [names, unused] = [new Map<number, number>(), new Set([...own, ...other])];
  for (const [item] of overlaps.sort((one, another) => another.length - one.length))
    if (!names.has(other[item]) && unused.delete(own[item])) names.set(other[item], own[item]);
  const spare = [...unused];
  for (const label of other) if (!names.has(label)) names.set(label, spare.pop() ?? label);
  return other.map((label) => names.get(label) ?? label);
}

/** Takes some of the other's values by swaps, which keep the count of each value. */
function swappedTowards(own: number[], other: number[], random: Random): number[] {
  const child = [...own];
  const differing = random.shuffle([...own.keys()].filter((place) => own[place] !== other[place]));
  for (const place of differing.filter(() => random.fraction() < SWAP_CHANCE)) {
    const from = differing.find((one) => child[one] === other[place] && child[one] !== other[one]);
    if (from !== undefined && child[place] !== other[place])
      [child[place], child[from]] = [child[from], child[place]];
  }
  return child;
}

function haveSameValues(one: number[], other: number[]): boolean {
  return Float64Array.from(one).sort().join() === Float64Array.from(other).sort().join();
}

/** A state with these values, if the task would read it back as one that a walk may be in. */
function stateWith<State>(landscape: Landscape<State>, like: State, values: number[]): State | undefined {
  const state = landscape.copy(like);
  values.forEach((value, place) => ((state as Numbers)[place] = value));
  try {
    (landscape.shape as Partial<KnownShape> | undefined)?.check?.(state as never);
    return landscape.read(landscape.write(state));
  } catch {
    return undefined;
  }
}

/** Keeps what two states agree on, and takes the rest from either. Undefined if that gives no state of the task. */
export function childOf<State>(
  landscape: Landscape<State>,
  first: State,
  second: State,
  random: Random,
): State | undefined {
  const [own, given] = [first, second].map((state) => Array.from(state as Numbers));
  if (own.length !== given.length) return undefined;
  // Labels are interchangeable if renaming them leaves the objective as it is.
  const renamed = matched(own, given);
  const probe = new Set(given).size < given.length ? stateWith(landscape, second, renamed) : undefined;
  const other =
    probe !== undefined && landscape.objectiveOrNaN(probe) === landscape.objectiveOrNaN(second)
      ? renamed
      : given;
  const values = haveSameValues(own, other)
    ? swappedTowards(own, other, random)
    : own.map((value, place) => (random.below(2) === 0 ? value : other[place]));
  return stateWith(landscape, first, values);
}
