import { describe, expect, it } from 'vitest';
import {
  labels,
  lists,
  nearest,
  NumberReader,
  permutation,
  Random,
  readPermutation,
  subset,
  tour,
} from '../../src/adapters/api.js';

const range = (size) => Array.from({ length: size }, (_, index) => index);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const factorial = (size) => (size < 2 ? 1 : size * factorial(size - 1));
const keyOf = (answer) => JSON.stringify(Array.from(answer));
const isMade = (result) => !Number.isNaN(result);

/** A number that depends on all of a text, so that a delta for any other change than the one made is wrong. */
const hash = (text) =>
  [...text].reduce((value, letter) => (value * 131 + letter.charCodeAt(0)) % 1_000_003, 7);
const objective = (answer) => hash(keyOf(answer));
const listCost = (list, index) => hash(`${index} ${list}`);
const listsCost = (answer) => sum(answer.map(listCost));
const distance = (from, to) => hash(`${Math.min(from, to)} ${Math.max(from, to)} apart`) % 1000;
const tourLength = (order) => sum(Array.from(order, (item, place) => distance(item, order.at(place - 1))));
const ring = (size) => (item) => [(item + 1) % size, (item + 3) % size];

/** Prices an edit on a copy of the answer that only `changed` keeps up to date. */
function pricing(answer) {
  const copy = Array.from(answer);
  return {
    update: (first, last) =>
      range(last - first + 1).forEach((step) => (copy[first + step] = answer[first + step])),
    by:
      (edit) =>
      (...args) => {
        const edited = [...copy];
        edit(edited, ...args);
        return objective(edited) - objective(copy);
      },
  };
}

function permutationDeltas(order) {
  const { by, update } = pricing(order);
  return {
    swap: by((items, first, last) => items.splice(first, 1, ...items.splice(last, 1, items[first]))),
    insert: by((items, from, to) => items.splice(to, 0, ...items.splice(from, 1))),
    insertRun: by((items, from, to, length) => items.splice(to, 0, ...items.splice(from, length))),
    reverse: by((items, first, last) =>
      items.splice(first, 0, ...items.splice(first, last - first + 1).reverse()),
    ),
    changed: update,
  };
}

function labelDeltas(answer) {
  const { by, update } = pricing(answer);
  return { relabel: by((copy, item, label) => (copy[item] = label)), changed: (item) => update(item, item) };
}

function subsetDeltas(answer) {
  const { by, update } = pricing(answer);
  return { flip: by((copy, item) => (copy[item] ^= 1)), changed: (item) => update(item, item) };
}

/** Makes one move, whatever it costs. Returns its delta if it has one, or NaN if it changed nothing. */
function take(move) {
  if ('make' in move) return move.make();
  const delta = move.delta();
  if (isMade(delta)) move.apply();
  return delta;
}

/** The answers met by a short walk from each one met. The shape refuses to start from one that breaks its rules. */
function visit(shape, nameOf = keyOf) {
  const random = new Random('visit');
  const first = shape.first(random);
  const met = new Map([[nameOf(first), first]]);
  for (const answer of met.values()) {
    const moves = Object.values(shape.moves(answer, random));
    for (let step = 0; step < 120; step++) {
      if (isMade(take(random.pick(moves))) && !met.has(nameOf(answer)))
        met.set(nameOf(answer), structuredClone(answer));
    }
  }
  return new Set(met.keys());
}

const GROUPS = {
  group: (item) => 10 * (item % 2),
  counts: () => [3, 8, 4],
  fixed: (item) => (item < 3 ? item : -1),
};

/** Each makes a shape from further options, and has the options that price it. */
const SHAPES = [
  ...[3, 14].map((size) => ({
    name: `a permutation of ${size}`,
    make: (options) => permutation(size, { neighbours: ring(size), ...options }),
    priced: { deltas: permutationDeltas },
  })),
  ...[
    { name: 'labels', count: 7 },
    { name: 'labels that differ by item', count: (item) => 1 + (item % 7) },
    { name: 'labels in groups', count: 3, rules: GROUPS },
  ].map(({ name, count, rules }) => ({
    name,
    make: (options) =>
      labels(30, count, { neighbours: (item) => [(item + 1) % 30, (item + 2) % 30], ...rules, ...options }),
    priced: { deltas: labelDeltas },
  })),
  ...[undefined, 3].map((count) => ({
    name: `a subset of ${count ?? 'any count'}`,
    make: (options) => subset(12, { count, neighbours: ring(12), ...options }),
    priced: { deltas: subsetDeltas },
  })),
  ...[false, true].map((canLeaveOut) => ({
    name: canLeaveOut ? 'lists that leave items out' : 'lists',
    make: (options) => lists(14, 3, { canLeaveOut, neighbours: ring(14), ...options }),
    priced: { cost: listCost },
    judge: listsCost,
  })),
];

/** Tries every move in turn. Returns the names of those that were never made, or that `isRight` found wrong. */
function faultyMoves(shape, isRight, between = () => {}) {
  const random = new Random('moves');
  const answer = shape.first(random);
  const moves = Object.entries(shape.moves(answer, random));
  const faulty = new Set();
  const idle = new Set(moves.map(([name]) => name));
  for (let round = 0; round < 150; round++) {
    for (const [name, move] of moves) {
      between(answer, random);
      const before = structuredClone(answer);
      const delta = take(move);
      if (isMade(delta)) idle.delete(name);
      if (!(isMade(delta) ? isRight({ answer, before, delta, move }) : keyOf(answer) === keyOf(before)))
        faulty.add(name);
    }
    shape.moves(structuredClone(answer), random);
  }
  return [...faulty, ...idle];
}

const agreesWith =
  (judge) =>
  ({ answer, before, delta }) =>
    delta === judge(answer) - judge(before);

/** Stands for a task's own moves, which change the answer without telling the shape's. */
function meddlerOf(shape) {
  let moves;
  return (answer, random) => take(random.pick((moves ??= Object.values(shape.moves(answer, random)))));
}

describe.each(SHAPES)('$name', ({ make, priced, judge = objective }) => {
  it('changes the answer with each move, and undoes it', () => {
    let turn = 0;
    const isUndone = ({ answer, before, move }) => {
      if (keyOf(answer) === keyOf(before)) return false;
      if (hash(`${turn++} kept`) % 2 === 0) return true;
      move.undo();
      return keyOf(answer) === keyOf(before);
    };
    expect(faultyMoves(make(), isUndone)).toEqual([]);
    expect(faultyMoves(make(), isUndone, meddlerOf(make()))).toEqual([]);
  });

  it('makes the very change that it priced', () => {
    expect(faultyMoves(make(priced), agreesWith(judge))).toEqual([]);
  });
});

it('prices lists rightly after other moves have changed them', () => {
  const meddler = meddlerOf(lists(14, 3, { canLeaveOut: true }));
  expect(
    faultyMoves(lists(14, 3, { canLeaveOut: true, cost: listCost }), agreesWith(listsCost), meddler),
  ).toEqual([]);
});

it.each([5, 6, 7, 12, 40])('prices the moves of a tour of %i, even after other moves', (size) => {
  const shape = tour(size, distance);
  expect(faultyMoves(shape, agreesWith(tourLength))).toEqual([]);
  expect(faultyMoves(shape, agreesWith(tourLength), meddlerOf(permutation(size)))).toEqual([]);
});

describe('a walk reaches every answer and no other', () => {
  it.each([0, 1, 2, 3, 4])('of %i items', (size) => {
    const count = (shape) => visit(shape).size;
    for (const move of ['swap', 'insert', 'reverse']) {
      expect(count(permutation(size, { moves: [move] }))).toBe(factorial(size));
    }
    for (const labelCount of [1, 2, 3]) expect(count(labels(size, labelCount))).toBe(labelCount ** size);
    expect(count(labels(size, (item) => item + 1))).toBe(factorial(size));
    expect(count(labels(size, 2, { fixed: (item) => (item === 0 ? 1 : undefined) }))).toBe(
      2 ** Math.max(size - 1, 0),
    );
    expect(count(subset(size))).toBe(2 ** size);

    const choose = (some) => factorial(size) / factorial(some) / factorial(size - some);
    for (const some of range(size + 1)) {
      expect(count(subset(size, { count: some }))).toBe(choose(some));
      expect(count(labels(size, 2, { counts: () => [size - some, some] }))).toBe(choose(some));
    }
    for (const listCount of [1, 2]) {
      const dealings = (some) => factorial(some + listCount - 1);
      expect(count(lists(size, listCount))).toBe(dealings(size));
      expect(count(lists(size, listCount, { canLeaveOut: true }))).toBe(
        sum(range(size + 1).map((some) => choose(some) * dealings(some))),
      );
    }
    expect(count(lists(size, 0, { canLeaveOut: true }))).toBe(1);
  });

  it.each([0, 1, 2, 3, 4, 5, 6])('of a tour of %i, with neighbours or none', (size) => {
    const edgesOf = (order) =>
      String(Array.from(order, (item, place) => 2 ** item + 2 ** order.at(place - 1)).sort());
    for (const neighbours of [undefined, () => []]) {
      expect(visit(tour(size, distance, { neighbours }), edgesOf).size).toBe(
        Math.ceil(factorial(size - 1) / 2),
      );
    }
  });

  it('of groups, of which one is all fixed and one has a single item', () => {
    const shape = labels(8, 2, {
      group: (item) => [5, 0, 5, 0, 5, 9, 5, 2][item],
      fixed: (item) => [1, 0, -1, 1, -1, -1, -1, 0][item],
      counts: (group) => ({ 0: [1, 1], 2: [1, 0], 5: [2, 2], 9: [0, 1] })[group],
    });
    expect([...visit(shape)].sort()).toEqual(['[1,0,0,1,0,1,1,0]', '[1,0,0,1,1,1,0,0]', '[1,0,1,1,0,1,0,0]']);
  });
});

it('leaves out the moves that have no delta, unless they are asked for', () => {
  const styles = (options) =>
    Object.entries(permutation(4, options).moves([0, 1, 2, 3], new Random('1'))).map(
      ([name, move]) => `${name} ${'make' in move ? 'judged' : 'priced'}`,
    );
  const deltas = () => ({ swap: () => 0 });
  expect(styles({ deltas })).toEqual(['swap priced']);
  expect(styles({ deltas, moves: ['swap', 'reverse'] })).toEqual(['swap priced', 'reverse judged']);
});

it('makes no change that a delta or a cost forbids', () => {
  const atMostTwo = (isChosen) => ({ flip: (item) => (isChosen[item] || sum(isChosen) < 2 ? 0 : NaN) });
  expect(visit(subset(4, { deltas: atMostTwo })).size).toBe(1 + 4 + 6);
  expect(visit(subset(4, { count: 2, deltas: atMostTwo })).size).toBe(6);
  expect(visit(lists(4, 2, { cost: (list) => (list.length > 2 ? NaN : 0) })).size).toBe(24);
});

it("takes a task's own delta for two labels or flags over the one that it derives", () => {
  const random = new Random('1');
  const { swap } = labels(2, 2, { deltas: () => ({ relabel: () => 1, swap: () => 7 }) }).moves(
    [0, 1],
    random,
  );
  const deltas = () => ({ flip: () => 1, exchange: (dropped, added) => 10 * dropped + added });
  const { exchange } = subset(2, { deltas }).moves([0, 1], random);
  expect([swap.delta(), exchange.delta(), exchange.delta(), exchange.delta()]).toEqual([7, 10, 10, 10]);
});

it('moves answers of any kind of array, and lists that lack their empty ones', () => {
  const startingAt = (shape, answer) => ({ ...shape, first: () => answer });
  for (const type of [Array, Float64Array, Uint8Array]) {
    expect(visit(startingAt(permutation(3), type.of(2, 0, 1))).size).toBe(6);
    expect(visit(startingAt(labels(2, 3), type.of(2, 0))).size).toBe(9);
    expect(visit(startingAt(subset(3), type.of(1, 0, 1))).size).toBe(8);
    const dealt = [type.of(1, 0)];
    lists(2, 3).moves(dealt, new Random('1'));
    expect(dealt).toStrictEqual([[1, 0], [], []]);
  }
});

it('finds the nearest items, nearest first', () => {
  const others = (item) => range(30).filter((other) => other !== item);
  const lengths = (item, items) => Array.from(items, (other) => distance(item, other));
  for (const count of [1, 5, 100]) {
    expect(range(30).map((item) => lengths(item, nearest(30, distance, count)(item)))).toEqual(
      range(30).map((item) =>
        lengths(item, others(item))
          .sort((one, other) => one - other)
          .slice(0, count),
      ),
    );
  }
});

it('reads a permutation, and names the line of a repeated item', () => {
  const read = (text) => readPermutation(new NumberReader({ name: 'a.out', text }), 3, 1);
  expect(read('3 1 2')).toEqual(Int32Array.of(2, 0, 1));
  expect(() => read('3\n1\n3')).toThrow('a.out, line 3: 3 comes twice');
  expect(() => read('0 1 2')).toThrow('from 1 to 3');
});

const start = (shape, answer = shape.first(new Random('1'))) => shape.moves(answer, new Random('1'));

it.each([
  ['the size of permutation must be a whole number from 0 up, not undefined', () => permutation()],
  ['the size of subset must be a whole number from 0 up, not an array', () => subset([1, 2])],
  ['the options of subset must be an object, not 2', () => subset(3, 2)],
  ['the options of subset cannot have "size": use count,', () => subset(3, { size: 2 })],
  ['deltas in the options of permutation must be a function', () => permutation(3, { deltas: {} })],
  ['the deltas of labels cannot have "flip"', () => start(labels(3, 2, { deltas: () => ({ flip() {} }) }))],
  ['the deltas of subset must be an object, not undefined', () => start(subset(3, { deltas() {} }))],
  ['the moves of permutation cannot have "flip"', () => start(permutation(3, { moves: ['flip'] }))],
  ['the moves of permutation must name at least one', () => start(permutation(3, { moves: [] }))],
  [
    'each neighbour of item 2 must be from 0 to 2, not 3',
    () => start(subset(3, { neighbours: (item) => [item + 1] })),
  ],
  ['the permutation must hold 3 numbers, not 2', () => start(permutation(3), [0, 1])],
  ['must be from 0 to 2, not 3', () => start(permutation(3), [1, 2, 3])],
  ['holds item 1 twice', () => start(permutation(3), [1, 1, 0])],
  ['the distance of tour must be a function', () => tour(3, [[0]])],
  ['the distance from 0 to 1 must be a number, not undefined', () => start(tour(5, () => undefined))],
  ['the same both ways', () => start(tour(5, (from, to) => 2 * from + to))],
  ['the number of labels must be a whole number from 1 up, not 0', () => labels(3, 0)],
  [
    'the fixed label of item 0 must be a whole number from -1 to 1, not 2',
    () => labels(3, 2, { fixed: () => 2 }),
  ],
  ['needs counts for its groups', () => labels(3, 2, { group: () => 0 })],
  ['the counts of group 0 add up to 2, but its size is 3', () => labels(3, 2, { counts: () => [1, 1] })],
  [
    'too low for its items with the fixed label 0',
    () => labels(3, 2, { counts: () => [1, 2], fixed: () => 0 }),
  ],
  ['cannot have the move relabel', () => labels(2, 2, { counts: () => [1, 1], moves: ['relabel'] })],
  ['must be its fixed label 1, not 0', () => start(labels(1, 2, { fixed: () => 1 }), [0])],
  ['has label 1 too often', () => start(labels(2, 2, { counts: () => [1, 1] }), [1, 1])],
  ['the count of subset must be a whole number from 0 to 3, not 4', () => subset(3, { count: 4 })],
  ['a flag for each item, must hold 3 numbers', () => start(subset(3), [2])],
  ['must be 0 or 1, not true', () => start(subset(1), [true])],
  ['chosen items must be 1, not 2', () => start(subset(2, { count: 1 }), [1, 1])],
  ['the number of lists must be a whole number from 1 up, not 0', () => lists(3, 0)],
  ['leaves out item 0: set canLeaveOut', () => start(lists(2, 2), [[1], []])],
  ['must be at most 1, not 2', () => start(lists(2, 1), [[1], [0]])],
  ['one array for two lists', () => start(lists(2, 2, { canLeaveOut: true }), new Array(2).fill([]))],
])('says: %s', (message, misuse) => {
  expect(misuse).toThrow(message);
});
