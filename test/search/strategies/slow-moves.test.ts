import { expect, it } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { annealing } from '../../../src/search/strategies/annealing/annealing.js';
import { searchWith } from '../../../src/search/strategies/notes.js';

const NEVER_SET = new Int32Array(new SharedArrayBuffer(4));
/** Longer than the search aims to go between polls. */
const SLOW_MS = 12;

/** Sets as many bits as it can, and calls `onCall` with the name of each function of the task that runs. */
function search({ limit, size = 30, onCall = () => {}, shouldStop }) {
  const count = (bits) => bits.reduce((sum, bit) => sum + bit, 0);
  const flip = (bits, random) => {
    let at = 0;
    return {
      delta: () => (onCall('delta'), (at = random.below(size)), 1 - 2 * bits[at]),
      apply: () => (onCall('apply'), (bits[at] ^= 1)),
    };
  };
  const landscape = {
    sign: -1,
    settings: {},
    sizeOf: () => size,
    write: (bits) => bits.join(''),
    objectiveOf: (bits) => (onCall('judge'), count(bits)),
    objectiveOrNaN: (bits) => (onCall('judge'), count(bits)),
    first: () => (onCall('start'), Array(size).fill(0)),
    copy: (bits) => [...bits],
    moves: (bits, random) => ({
      useless: { delta: () => (onCall('delta'), NaN) },
      flip: flip(bits, random),
    }),
  };
  const offers = [];
  const budget = Budget.of(limit, () => shouldStop?.(offers) ?? false);
  const offer = (latest) => offers.push(count(latest()));
  const { notes } = searchWith(annealing, landscape, {
    notes: {},
    best: Array(size).fill(0),
    random: new Random('1'),
    budget,
    offer,
  });
  return { offers, tallies: notes.moves, steps: budget.steps };
}

const nap = (ms = SLOW_MS) => Atomics.wait(NEVER_SET, 0, 0, ms);

it.each([
  ['delta', { steps: 1e6 }, 0],
  ['delta', { seconds: 30 }, 0],
  ['apply', { steps: 1e6 }, 0],
  ['start', { steps: 1e7 }, 0],
])('stops within one call of a slow %s under %j, after %d quick ones', (slow, limit, quick) => {
  let calls = 0;
  const onCall = (name) => name === slow && ++calls > quick && nap();
  search({ limit, size: 8, onCall, shouldStop: () => calls >= quick + 3 });
  expect(calls).toBe(quick + 3);
});

it('makes no more slow moves than a time limit has room for', () => {
  let calls = 0;
  search({ limit: { seconds: 0.1 }, onCall: (name) => name === 'delta' && ++calls && nap() });
  expect(calls).toBeLessThanOrEqual(Math.ceil(100 / SLOW_MS));
});

it('tries every slow move from the start, and offers gains as they come', () => {
  let calls = 0;
  const { offers } = search({
    limit: { seconds: 30 },
    size: 1000,
    onCall: (name) => name === 'delta' && ++calls && nap(),
    shouldStop: ({ length }) => length >= 3 || calls >= 100,
  });
  expect(offers.length).toBeGreaterThanOrEqual(3);
  expect(calls).toBeLessThan(100);
});

it('searches the same under a limit in steps, however slow the moves are', () => {
  const limit = { steps: 20_000 };
  let calls = 0;
  const unevenly = () => ++calls % 3000 < 2 && nap();
  expect(search({ limit, onCall: unevenly })).toEqual(search({ limit }));
});
