// What a search notices of a task's mistakes, and what it must not take for one.
import { describe, expect, it } from 'vitest';
import { defineTask, InvalidAnswer, subset } from '../../../src/adapters/api.js';
import { Random } from '../../../src/base/random.js';
import { runSlice } from '../../../src/execute/slice.js';
import { taskOf } from '../../../src/model/task.js';
import { source } from '../../support/tasks.js';

const ITEMS = 30;
const FRACTIONS = ((random) => Array.from({ length: ITEMS }, () => 1 + random.fraction()))(
  new Random('worths'),
);
const NONE = '0'.repeat(ITEMS);
let inputs = 0;

/** Items to take, each with a worth. `moveOf` makes the move from a right one's parts. */
function taking({
  worths = FRACTIONS,
  base = 0,
  moveOf = (delta, apply) => ({ delta, apply }),
  ...members
} = {}) {
  const definition = defineTask({
    goal: 'maximize',
    readInput: () => null,
    readAnswer: (_, __, text) => [...text].map(Number),
    writeAnswer: (_, taken) => taken.join(''),
    judge: (_, taken) => worths.reduce((sum, worth, at) => sum + taken[at] * worth, base),
    firstAnswer: () => Array(ITEMS).fill(0),
    moves(_, taken, random) {
      let at;
      const delta = () => ((at = random.below(ITEMS)), taken[at] ? -worths[at] : worths[at]);
      return { toggle: moveOf(delta, () => void (taken[at] ^= 1)) };
    },
    ...members,
  });
  return taskOf('own', definition);
}

/** A slice's result, with all that it `said` in warnings or an error, and the answers that it `sent`. */
async function slice(task, search, more) {
  const usual = { solver: 'moves', seed: '1', limit: { steps: 2e4 }, best: NONE, notes: null };
  const given = {
    inputKey: `${inputs++}`,
    input: source(''),
    test: 1,
    search: search && { ...usual, ...search },
    ...more,
  };
  const sent = [];
  const result = await runSlice(task, given, {
    isStopped: () => false,
    send: (text) => sent.push(text),
  }).catch((error) => ({ warnings: [error.message] }));
  return { ...result, sent, said: result.warnings?.join('\n') ?? '' };
}

const scaled = (scale) => FRACTIONS.map((worth) => worth * scale);

describe.each([false, true])('with --check-moves %s', (isChecking) => {
  const FAULTS = {
    'a reversed sign': (delta, apply) => ({ delta: () => -delta(), apply }),
    'a delta that is 1% off': (delta, apply) => ({ delta: () => 1.01 * delta(), apply }),
    'a delta that returns nothing': (delta, apply) => ({ delta: () => void delta(), apply }),
    'a delta that is always NaN': (_, apply) => ({ delta: () => NaN, apply }),
    'an idle apply': (delta) => ({ delta, apply() {} }),
    'an idle undo': (delta, apply) => ({ make: () => (delta(), apply()), undo() {} }),
  };
  it.each(Object.keys(FAULTS))('names the move with %s, at any scale', async (fault) => {
    for (const scale of [1e-9, 1, 1e15]) {
      const { said } = await slice(taking({ worths: scaled(scale), moveOf: FAULTS[fault] }), { isChecking });
      expect(said).toContain('"toggle"');
    }
  });

  it('sees a delta that is one off beside a huge whole objective', async () => {
    const moveOf = (delta, apply) => ({ delta: () => delta() + 1, apply });
    const task = taking({ worths: scaled(100).map(Math.round), base: 1e15, moveOf });
    expect((await slice(task, { isChecking })).said).toContain('the move "toggle"');
  });

  it.each([
    ['tiny worths', { worths: scaled(1e-9) }],
    ['huge worths', { worths: scaled(1e15) }],
    ['a huge constant', { base: 1e15 }],
    ['huge penalties', { worths: FRACTIONS.map((worth, at) => (at % 7 ? worth : -1e14)) }],
    ['huge prizes', { worths: FRACTIONS.map((worth, at) => (at % 7 ? worth : 1e14)) }],
  ])('does not blame the rounding of %s', async (_, members) => {
    for (const seed of '12') expect((await slice(taking(members), { isChecking, seed })).said).toBe('');
  });
});

it('does not blame moves that are sound, but can gain nothing', async () => {
  const { said, notes } = await slice(
    taking({ worths: scaled(-1), cooling: () => ({ hot: 1e-9, cold: 1e-9 }) }),
    {},
  );
  expect([said, notes.moves.toggle.accepted]).toEqual(['', 0]);
});

it('hands in the best state of moves that then throw', async () => {
  const moveOf = (delta, apply) => {
    let calls = 0;
    return { delta: () => (++calls > 500 ? null.fault : delta()), apply };
  };
  const { said, sent } = await slice(taking({ moveOf }), {});
  expect([said, sent.at(-1)]).toEqual([expect.stringContaining('fault'), '1'.repeat(ITEMS)]);
});

describe.each([
  ['another objective', (_, __, text) => [...text].map(() => 0)],
  ['no longer valid', (_, __, text) => (text === NONE ? [...text].map(Number) : null.fault)],
])('an answer that is read back with %s', (fault, readAnswer) => {
  const all = () => Array(ITEMS).fill(1);
  it.each([
    ['moves', {}, {}],
    ['a function', { solvers: { all } }, { solver: 'all' }],
    ['the first look', { firstAnswer: all }, undefined],
  ])('is noticed in %s', async (_, members, search) => {
    expect((await slice(taking(members), search)).said).toBe('');
    expect((await slice(taking({ ...members, readAnswer }), search)).said).toMatch(
      new RegExp(`writeAnswer and readAnswer.*${fault}`),
    );
  });
});

describe.each([
  ["a shape's", { firstAnswer: undefined, shape: () => subset(ITEMS) }],
  ["the task's", {}],
])('where %s first answer is invalid', (_, members) => {
  function judge(_, taken) {
    if (!taken[0]) throw new InvalidAnswer('few', 'the first item is needed');
    return taken.reduce((sum, flag) => sum + flag);
  }
  const moves = (_, taken, random) => {
    let at;
    const undo = () => void (taken[at] ^= 1);
    return { toggle: { make: () => ((at = random.below(ITEMS)), undo()), undo } };
  };
  const task = taking({ ...members, judge, moves });
  const fallback = '1'.padEnd(ITEMS, '0');

  it('the first look gives way to a saved answer', async () => {
    expect(await slice(task, undefined, { fallback })).toMatchObject({ answer: null, said: '' });
  });

  it.each([{ best: fallback }, { isFromScratch: true }])(
    'a slice with %j searches on from it',
    async (search) => {
      expect(await slice(task, { ...search, limit: { steps: 4e4 } }, { fallback })).toMatchObject({
        answer: '1'.repeat(ITEMS),
        independentResults: [],
        said: expect.stringContaining('the first item is needed'),
      });
    },
  );
});

it.each(['readInput', 'prepare', 'firstAnswer', 'moves'])(
  'does not charge a trial for a slow %s',
  async (slow) => {
    const quick = {
      readInput: () => null,
      prepare: () => null,
      firstAnswer: () => Array(ITEMS).fill(0),
      moves: (_, taken) => ({
        take: { delta: () => (taken[0] ? NaN : FRACTIONS[0]), apply: () => (taken[0] = 1) },
      }),
    };
    const nap = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 120);
    const task = taking({ ...quick, [slow]: (...given) => (nap(), quick[slow](...given)) });
    expect((await slice(task, { isFromScratch: true, limit: { seconds: 0.1 } })).answer).toMatch(/^1/);
  },
);

describe('a paused cooling', () => {
  const task = taking({ judge: (_, taken) => (taken.length === ITEMS ? 0 : null.fault), worths: scaled(0) });
  const merged = (known, { notes }) => JSON.parse(JSON.stringify(task.mergeNotes(null, known, notes)));
  async function notesAfter(change, parameters) {
    const notes = merged({}, await slice(task, { parameters: { a: 1, b: 2 } }));
    const range = { hot: 7, cold: 7 };
    const course = { kind: 'reheat', schedule: [{ ...range, share: 1 }], range, startCost: 0 };
    const paused = { course, state: NONE, left: { steps: 1e9, seconds: 1 }, ...change };
    const known = { ...notes, counts: { reheat: 77, restart: 77 }, paused: { 0: paused } };
    const horizon = { length: 100, isFirm: false };
    return merged(known, await slice(task, { notes: known, parameters, horizon, limit: { steps: 100 } }));
  }

  it('is resumed under the same values', async () => {
    expect(await notesAfter({}, { b: 2, a: 1 })).toMatchObject({
      paused: { 0: { course: { range: { hot: 7 } } } },
    });
  });

  it('is dropped under other values, with what was fitted', async () => {
    const { paused, counts } = await notesAfter({}, { a: 1, b: 3 });
    expect(paused[0]).toBeNull();
    expect(counts.reheat + counts.restart).toBeLessThan(5);
  });

  it('is dropped if its state can no longer be judged', async () => {
    expect((await notesAfter({ state: '0' }, { a: 1, b: 2 })).paused[0]).toBeNull();
  });
});
