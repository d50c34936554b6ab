import { expect, it } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { childOf } from '../../../src/search/strategies/annealing/crossover.js';
import { mergePools, Pool } from '../../../src/search/strategies/pool.js';
import { grafted, partsOf } from '../../../src/search/strategies/ruin/crossover.js';
import { perLane, restartLength } from '../../../src/search/strategies/ruin/memory.js';
import { crossed } from '../../../src/search/strategies/tabu/starts.js';

const NUMBERS = { write: String, read: (text) => (text === 'spoilt' ? undefined : Number(text)) };
const poolOf = (saved) => new Pool(NUMBERS, saved, 3, (state) => (state < 0 ? NaN : state));
const savedOf = (...states) => ({
  members: states.map((state) => ({ state: String(state), cost: Number(state) })),
});
const statesIn = ({ members }) => members.map(({ state }) => state);

it('keeps what two slices side by side have added, and forgets what either has dropped', () => {
  const known = savedOf(5, 7);
  const [one, other] = [poolOf(known), poolOf(known)];
  one.add(3, 3);
  other.drop(other.members[1]);
  other.add(6, 6);
  expect(statesIn(mergePools(mergePools(known, one.changes), other.changes))).toEqual(['3', '5', '6']);
  expect(statesIn(mergePools(mergePools(known, other.changes), one.changes))).toEqual(['3', '5', '6']);
});

it('drops saved states that cannot be read, or are no longer valid', () => {
  const known = savedOf('spoilt', -1, 4);
  expect(statesIn(mergePools(known, poolOf(known).changes))).toEqual(['4']);
});

it('stays small however much is added, and keeps the best', () => {
  let [small, large] = [savedOf(), savedOf()];
  for (let cost = 100; cost > 0; cost--) {
    small = mergePools(small, savedOf(cost));
    large = mergePools(large, { members: [{ state: `${cost}`.padEnd(600_000), cost }] });
  }
  expect([small.members.length, small.members[0].cost]).toEqual([32, 1]);
  expect(large.members.map(({ cost }) => cost)).toEqual([1, 2]);
});

it('rebuilds any answer of lists from another and all of its parts', () => {
  const random = new Random('parts');
  const sorted = (lists) =>
    lists
      .filter((list) => list.length > 0)
      .map(String)
      .sort();
  for (let round = 0; round < 200; round++) {
    const [own, other] = [0, 1].map(() => {
      const lists = Array.from({ length: 12 }, () => []);
      // Items keep to their third of the lists, so there are several parts.
      for (let item = 0; item < 9; item++) lists[4 * (item % 3) + random.below(3)].push(item);
      return lists;
    });
    const parts = partsOf(own, other, 9);
    expect(sorted(parts.reduce((lists, part) => grafted(lists, part, 9), own))).toEqual(sorted(other));
    for (const part of parts) expect(new Set(part.flat().map((item) => item % 3)).size).toBe(1);
  }
});

it('crosses labellings by their classes, whatever each calls them', () => {
  const parents = [Int32Array.of(0, 0, 0, 1, 1, 2), Int32Array.of(2, 2, 2, 0, 0, 1)];
  const { child, unplaced } = crossed(parents, [0, 1, 2]);
  expect([[...child], unplaced]).toEqual([[0, 0, 0, 1, 1, 2], 0]);
});

const arraysUnder = (objectiveOrNaN) => ({
  objectiveOrNaN,
  copy: (state) => [...state],
  write: JSON.stringify,
  read: (text) => (Number.isNaN(objectiveOrNaN(JSON.parse(text))) ? undefined : JSON.parse(text)),
});

it('crosses permutations into a permutation that keeps their common places, and has some of each', () => {
  const random = new Random('orders');
  const first = random.shuffle([...Array(60).keys()]);
  const second = [...first.slice(0, 20), ...random.shuffle(first.slice(20))];
  const child = childOf(
    arraysUnder(() => 0),
    first,
    second,
    random,
  );
  expect([child.slice(0, 20), new Set(child).size]).toEqual([first.slice(0, 20), 60]);
  for (const parent of [first, second])
    expect(child.filter((item, place) => item === parent[place]).length).toBeGreaterThan(25);
});

it('matches labels before it crosses them, only where their names do not matter', () => {
  const random = new Random('labels');
  const first = Array.from({ length: 60 }, () => random.below(3));
  const renamed = first.map((label) => (label + 1) % 3);
  const changes = (labels) => labels.filter((label, item) => label !== labels.at(item - 1)).length;
  expect(childOf(arraysUnder(changes), first, renamed, random)).toEqual(first);
  expect(
    childOf(
      arraysUnder(([label]) => label),
      first,
      renamed,
      random,
    ),
  ).not.toEqual(first);
});

it('gives no child that breaks a rule', () => {
  const allAlike = (flags) => (new Set(flags).size === 1 ? flags[0] : NaN);
  expect(
    childOf(arraysUnder(allAlike), Array(40).fill(0), Array(40).fill(1), new Random('rule')),
  ).toBeUndefined();
});

it('gives each of many lanes the long restart that a lone one gets', () => {
  const effort = (seconds) => ({ steps: 1e6 * seconds, seconds });
  const lengthWith = (lanes) => {
    const known = { restarted: effort(0.1 * lanes), bred: effort(0), longest: effort(0.1) };
    return restartLength(perLane(known, lanes), 1000, Budget.of({ seconds: 2 }), { length: 3, isFirm: true });
  };
  expect([lengthWith(1), lengthWith(64)]).toEqual([expect.closeTo(1.97), expect.closeTo(1.97)]);
});
