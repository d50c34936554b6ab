import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { InvalidAnswer } from '../../../src/model/task.js';
import { labels } from '../../../src/search/shapes/labels.js';
import { lists } from '../../../src/search/shapes/lists/lists.js';
import { permutation } from '../../../src/search/shapes/permutation.js';
import { subset } from '../../../src/search/shapes/subset.js';
import { landscapeOfModel } from '../../../src/search/terms/landscape.js';
import { judge } from '../../../src/search/terms/statement/judge.js';
import { Statement } from '../../../src/search/terms/statement/statement.js';

type Declare = (view, model) => unknown;
const SHAPES = { side: labels(4, 3), routes: lists(4, 2) };

/** Judges a first answer, takes every try of a short walk, and audits it, as a search would. */
function search(declare: Declare, shapes: unknown = SHAPES, moves?: (answer) => object) {
  const random = new Random('mistakes');
  const landscape = landscapeOfModel(new Statement(1, shapes, declare), { moves });
  const state = landscape.first(random);
  landscape.objectiveOrNaN(state);
  const walk = landscape.tracker!.start(state, random);
  for (let round = 0; round < 30; round++) {
    for (const move of Object.values(walk.moves)) {
      for (let left = 2; left > 0; left--) {
        if ('make' in move) move.make();
        else if (!Number.isNaN(move.delta())) move.apply();
      }
      walk.steer({ tries: 2, share: 0.001, progress: 0 });
    }
    walk.audit();
  }
  return walk;
}

function withMemo(read) {
  const memo: number[] = [];
  return (item) => (memo[item] ??= read(item));
}

const IMPURE = 'the term "t" gave two values for one answer';
const add = (model, term, over: unknown = 4) => model.add('t', over, term);
const start = () => ({ time: 0 });

it.each<[string, string, Declare]>([
  ['random numbers', IMPURE, (_, model) => add(model, () => Math.random())],
  ['a counter', IMPURE, ({ side }, model, calls = 0) => add(model, (item) => side(item) + calls++)],
  ['a memo', IMPURE, ({ side }, model) => add(model, withMemo(side))],
  [
    'what the term before left behind',
    IMPURE,
    ({ side }, model, last = 0) => add(model, (item) => last * (last = side(item) + item)),
  ],
  [
    'scratch that another family fills',
    IMPURE,
    ({ side }, model, scratch = [0, 0, 0, 0]) => {
      model.add('first', 4, (item) => (scratch[item] = side(item)));
      add(model, (item) => scratch[item]);
    },
  ],
  [
    'a random total',
    'the total of `() => Math.random()` gave two values',
    ({ side }, model) => model.sum(side, () => Math.random()),
  ],
  [
    'a clock outside the state',
    /^the simulation .* gave two values/,
    ({ routes }, model, time = 0) => model.simulate(routes, start, () => ++time),
  ],
  ['a read in the model', 'side was read outside any term', ({ side }) => side(0)],
  ['a read of lists in the model', 'next of routes was read outside', ({ routes }) => routes.next(0)],
  [
    'a read in a limit',
    'the rule "r": side was read outside any term',
    ({ side }, model) => model.atMost('r', 4, side, side),
  ],
  ['an index', /"t" failed: .* write \(3\) and not \[3\]/, ({ side }, model) => add(model, () => side[3])],
  ['an index into lists', 'write (0) and not [0]', ({ routes }, model) => add(model, () => routes[0].length)],
  ['a length', 'a reader has no length', ({ side }, model) => add(model, side, side.length)],
  [
    'a total that is not called',
    'the rule "r" failed: a reader must be called',
    ({ side }, model, total = model.sum(4, side)) => model.require('r', 1, () => total < 3),
  ],
  [
    'a read past the end',
    'the term "t" failed: side was read at 4, but goes from 0 to 3',
    ({ side }, model) => add(model, (item) => side(item + 1)),
  ],
  [
    'a read after the last item',
    'side was read at -1',
    ({ side, routes }, model) => add(model, (item) => side(routes.next(item))),
  ],
  ['a read at a fraction', 'side was read at 0.5', ({ side }, model) => add(model, (item) => side(item / 2))],
  [
    'a read of a later total',
    'must be declared before what reads it',
    ({ side }, model) => {
      add(model, (item) => count(side(item)));
      const count = model.count(side);
    },
  ],
  [
    'NaN',
    'the term "t" must give a finite number, but gave NaN at 1, {"weight":null}',
    (_, model) => add(model, ({ weight }) => weight ?? undefined, [{ weight: 1 }, { weight: null }]),
  ],
  [
    'a rule that gives a number',
    /the rule "r" failed: it must give true or false, not \d/,
    ({ side }, model) => model.require('r', 4, side),
  ],
  [
    'a group that is not there',
    'has no group 2',
    (_, model) => model.count({ items: 3, groups: 2, groupOf: (item) => item }),
  ],
  [
    'links that differ by direction',
    /"t" is not the same both ways .* isDirected/,
    ({ routes }, model) => add(model, (from, to) => from - to, routes.links()),
  ],
  [
    'a declaration in a term',
    'not inside a term',
    ({ side }, model) => add(model, () => model.count(side)(0)),
  ],
  ['a misspelt reader', /"t" failed: .*nxt/, ({ routes }, model) => add(model, (item) => routes.nxt(item))],
  ['a misspelt option', 'links cannot have "depot": use end', ({ routes }) => routes.links({ depot: 4 })],
  ['a bare end', 'the options of links must be an object, not 4', ({ routes }) => routes.links(4)],
  [
    'a misspelt field of a state',
    /the simulation .* failed: .*tine/,
    ({ routes }, model) => model.simulate(routes, start, (state) => (state.tine = 1)),
  ],
  [
    'a state that is a number',
    'the state of a simulation must be an object, not 0',
    ({ routes }, model) => model.simulate(routes, Number, Number),
  ],
  [
    'a lost edge',
    'edge 0 must be { from, to, weight }, not undefined',
    ({ side }) => side.pairs([undefined]),
  ],
  ['no name', 'must be its name, not 4', ({ side }, model) => model.add(4, side)],
  ['no limit', '"r": its limit must be a finite number', ({ side }, model) => model.atMost('r', 4, side)],
  [
    'too many terms',
    'the term "t": a model may have 20,000,000 terms',
    (_, model) => add(model, Number, 1e9),
  ],
  [
    'too many in all',
    'a model may have 20,000,000 terms',
    (_, model) => [1, 2].forEach(() => add(model, Number, 1.5e7)),
  ],
])('catches %s', (_, message, declare) => {
  expect(() => search(declare)).toThrow(message);
});

it('refuses an answer of too many items', () => {
  expect(() => search(Number, subset(1e9))).toThrow(
    'the size of the answer must be a whole number from 0 to 2',
  );
});

it('goes on refusing a memo once it is full, for any input', () => {
  const [faults, memo] = [{}, [] as number[]];
  const declare = (side, model) => add(model, (item) => (memo[item] ??= side(item)), 2);
  for (const answer of [Uint8Array.of(0, 0), Uint8Array.of(1, 1)])
    expect(() => judge(new Statement(1, subset(2), declare, faults), answer)).toThrow(IMPURE);
});

it('catches a memo that a greedy first answer would fill', () => {
  const declare = (isChosen, model) => model.atLeast('r', 4, withMemo(isChosen), 1);
  expect(() => search(declare, subset(4))).toThrow('the rule "r" gave two values');
});

it('bears with a term that would never end on labels that no answer has', () => {
  function declare(isChosen, model) {
    add(model, (from, steps = 0) => {
      for (steps = 0; !isChosen((from + steps) % 6);) steps++;
      return steps;
    });
  }
  expect(search(declare, subset(6, { count: 2 })).bestCost).toBeLessThan(Infinity);
});

it('prices a leap of an extreme as a number, so that it can be taken', () => {
  const declare = (isChosen, model) => model.addGreatest('t', 1, () => 1e6 * isChosen(0));
  const landscape = landscapeOfModel(new Statement(-1, subset(1), declare), {});
  const { flip } = landscape.tracker!.start(new Uint8Array(1), new Random('leap')).moves;
  expect(flip.delta()).toSatisfy((gain) => gain > 0 && gain < Infinity);
});

const sumOfSides = ({ side }, model) => add(model, side);
function turn({ side }) {
  const old = side[0];
  return (side[0] = (old + 1) % 3) - old;
}

it.each<[string, (answer) => unknown]>([
  ['the deltas of the move "own" add up to', (answer) => turn(answer) + 1],
  [
    '"own" spoilt the answer: side: the label of item 0 must be from 0 to 2',
    ({ side }) => void (side[0] = 3),
  ],
  ['"own" spoilt the answer: routes: the answer holds item 0 twice', ({ routes }) => void routes[0].push(0)],
  ['it must change each part in place', (answer) => void (answer.side = answer.side.slice())],
])("says of a task's own move: %s", (message, make) => {
  const moves = (answer) => ({ own: { make: () => make(answer), undo() {} } });
  expect(() => search(sumOfSides, SHAPES, moves)).toThrow(message);
});

it("lets a task's own move give its delta for only some changes", () => {
  let calls = 0;
  const moves = (answer) => ({ own: { make: () => [turn(answer), undefined][calls++ % 2], undo() {} } });
  expect(search(sumOfSides, SHAPES, moves).bestCost).toBeLessThan(Infinity);
});

function refusalOf(shapes, answer, declare: Declare = () => undefined) {
  try {
    return judge(new Statement(1, shapes, declare), answer);
  } catch (error) {
    return error instanceof InvalidAnswer ? `${error.verdict}: ${error.message}` : error;
  }
}

it.each<[string, Declare]>([
  ['r: the rule "r" is broken at 1', ({ side }, model) => model.require('r', 4, (item) => side(item) === 0)],
  [
    'r: the rule "r" is broken at 0, {"town":2}: 2 is over 1',
    ({ side }, model) => model.atMost('r', [{ town: 2 }], ({ town }) => side(town), 1),
  ],
  [
    'r: the rule "r" is broken at 1: 1 is under 2',
    ({ routes }, model) => model.atLeast('r', 2, model.count(routes), 2),
  ],
  [
    'r: the rule "r" is broken at 0: 5 is not 4',
    ({ side }, model) => model.exactly('r', 1, model.sum(4, side), 4),
  ],
  [
    'r: the rule "r" is broken between 2 and 3',
    ({ side }, model) => model.require('r', side.pairs([{ from: 2, to: 3, weight: -1 }]), (a, b) => a !== b),
  ],
  [
    'r: the rule "r" is broken beside item 0',
    ({ routes }, model) => model.require('r', routes.links(), (from, to) => from + to !== 1),
  ],
])('refuses an answer with: %s', (message, declare) => {
  expect(refusalOf(SHAPES, { side: [0, 1, 2, 2], routes: [[0, 1, 2], [3]] }, declare)).toBe(message);
});

it.each<[string, unknown, unknown]>([
  ['the permutation must hold 3 numbers, not 2', permutation(3), [0, 1]],
  ['the permutation holds item 1 twice (items count from 0)', permutation(3), [1, 1, 0]],
  ['the answer leaves out item 1 (items count from 0)', lists(3, 2), [[2, 0]]],
  ['the number of lists must be at most 1, not 2', lists(2, 1), [[0], [1]]],
  ['the count of chosen items must be 1, not 2', subset(2, { count: 1 }), [1, 1]],
  ['a: the label of item 0 must be from 0 to 1, not 2 (items count from 0)', { a: labels(1, 2) }, { a: [2] }],
])('refuses a file that does not fit the shape with: %s', (message, shapes, answer) => {
  expect(refusalOf(shapes, answer)).toBe(`shape: ${message}`);
});
