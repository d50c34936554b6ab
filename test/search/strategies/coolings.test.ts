import { expect, it } from 'vitest';
import { defineTask, InvalidAnswer } from '../../../src/adapters/api.js';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { bestCount } from '../../../src/search/strategies/annealing/trend.js';

const SPINS = 2000;

/** A chain with random bonds of one strength: it has no frustration, so the least cost is 0. */
function chain(members = {}, strength = 1) {
  const random = new Random('bonds');
  const bonds = Array.from({ length: SPINS - 1 }, () => random.below(2));
  const broken = (spins, at) =>
    at in bonds ? strength * (spins[at] ^ spins[at + 1] ^ bonds[at]) : strength / 2;
  return defineTask({
    goal: 'minimize',
    readInput: () => null,
    readAnswer: (_, __, text) => [...text].map(Number),
    writeAnswer: (_, spins) => spins.join(''),
    judge: (_, spins) => bonds.reduce((sum, __, at) => sum + broken(spins, at), 0),
    firstAnswer: (_, random) => Array.from({ length: SPINS }, () => random.below(2)),
    moves(_, spins, random) {
      let at;
      const delta = () => (
        (at = random.below(SPINS)),
        2 * (strength - broken(spins, at - 1) - broken(spins, at))
      );
      return { flip: { delta, apply: () => (spins[at] ^= 1) } };
    },
    ...members,
  });
}

/** Runs slices one by one, keeping only what a workspace would: text and JSON. */
function searcher(task, seed = 1) {
  const [instance] = task.readInput({ name: 'input', text: '' });
  const { answer, notes } = task.firstLook(instance);
  const read = (text) => task.readAnswer(instance, { name: 'answer', text });
  const kept = {
    text: answer && task.writeAnswer(instance, answer),
    notes,
    slices: 0,
    objective: () => task.judge(instance, read(kept.text)),
    fitted: () => task.fitted(kept.notes),
    slice(steps, { stopAt = Infinity, ...context } = {}) {
      const budget = Budget.of({ steps }, () => budget.steps >= stopAt);
      const found = task.search(instance, {
        random: new Random(`${seed} ${kept.slices++}`),
        budget,
        best: kept.text && read(kept.text),
        notes: kept.notes,
        offer(latest) {
          task.judge(instance, latest());
          kept.text = task.writeAnswer(instance, latest());
        },
        ...context,
      });
      kept.notes = JSON.parse(JSON.stringify(task.mergeNotes(instance, kept.notes, found.notes)));
      return kept;
    },
  };
  return kept;
}

const firm = (length) => ({ horizon: { length, isFirm: true } });
const longestRestart = ({ notes }) => Math.max(...notes.restarts.map(({ steps }) => steps));

it('gives most of its horizon to one cooling, across slices', () => {
  const search = searcher(chain({ cooling: () => ({ restarts: 1 }) }));
  for (let left = 4e6; left > 0; left -= 1e6) {
    expect(search.slice(1e6, firm(left)).fitted().paused).toBe(left > 1e6 ? 1 : 0);
  }
  expect(longestRestart(search)).toBeGreaterThan(3e6);
});

it('goes on with a cooling that was stopped, in its own lane, and hurries it to a nearer deadline', () => {
  const task = chain({ cooling: () => ({ restarts: 1 }) });
  const search = searcher(task).slice(4e6, { ...firm(4e6), lane: 1, stopAt: 2e6 });
  const { restarted } = search.fitted();
  expect(task.pausedLanes(search.notes)).toEqual([1]);
  expect(task.pausedLanes(search.slice(1e5, firm(1e5)).notes)).toEqual([1]);

  search.slice(2e5, { ...firm(2e5), lane: 1 });
  expect(search.fitted()).toMatchObject({ paused: 0, restarted: restarted + 1 });
  expect(longestRestart(search)).toBeGreaterThan(1.5e6);
});

it('keeps the pace of a paused cooling when there is no deadline', () => {
  const search = searcher(chain({ cooling: () => ({ restarts: 1 }) })).slice(4e6, { stopAt: 2e6 });
  search.slice(2e5, { horizon: { length: 2e5, isFirm: false } });
  expect(search.notes.paused[0].left.steps / 1.8e6).toBeCloseTo(1, 1);
});

it('starts afresh if a paused answer cannot be read back', () => {
  const readAnswer = (_, __, text) => {
    if (text.length !== SPINS) throw new InvalidAnswer('format', 'wrong length');
    return [...text].map(Number);
  };
  const search = searcher(chain({ readAnswer })).slice(1e6, { stopAt: 6e5 });
  search.notes.paused[0].state = '01';
  expect(search.slice(2e5).fitted().paused).toBe(0);
});

it.each([1e-3, 1e6])('fits temperatures near the strength of the bonds, %d', (strength) => {
  const { hot, cold } = searcher(chain({ cooling: () => ({ restarts: 1 }) }, strength))
    .slice(3e6)
    .fitted();
  // A bond is broken with odds of exp(-strength / T), so the chain freezes between these.
  expect(hot / strength).toBeLessThan(1.5);
  expect(hot / strength).toBeGreaterThan(0.2);
  expect(cold / strength).toBeLessThan(0.3);
  expect(cold / strength).toBeGreaterThan(0.03);
});

it('takes the temperatures and the number of coolings from a task that gives them', () => {
  const search = searcher(chain({ cooling: () => ({ hot: 0.37, cold: 0.11, restarts: 4 }) })).slice(4e6);
  expect(search.fitted()).toMatchObject({ hot: 0.37, cold: 0.11, restarts: 4 });
  expect(longestRestart(search)).toBeLessThan(1.1e6);
  const melted = searcher(chain({ cooling: () => ({ hot: 50, cold: 50 }) })).slice(4e5);
  expect(melted.notes.moves.flip.accepted).toBeGreaterThan(0.9 * 4e5);
});

it.each([
  [{ hot: 1 }, 'both hot and cold'],
  [{ hot: 1, cold: 2 }, 'hot >= cold > 0'],
  [{ restarts: 0.5 }, 'a whole number'],
])('refuses the cooling %j', (cooling, message) => {
  expect(() => searcher(chain({ cooling: () => cooling }))).toThrow(message);
});

it('restarts often where luck outweighs length, and once where length does', () => {
  const random = new Random('luck');
  const outcomes = (gain, luck) =>
    Array.from({ length: 12 }, (_, at) => ({
      steps: 2 ** (at % 6),
      cost: luck * random.normal() - gain * (at % 6),
    }));
  expect(bestCount(outcomes(10, 1), 500)).toBe(1);
  expect(bestCount(outcomes(1, 30), 500)).toBeGreaterThanOrEqual(8);
});

it('stops melting a first answer that no restart can match', () => {
  const random = new Random('bonds');
  const solved = [0];
  while (solved.length < SPINS) solved.push(solved.at(-1) ^ random.below(2));
  const task = chain({ firstAnswer: () => solved.map((spin, at) => (at === 100 ? 1 - spin : spin)) });
  const search = searcher(task).slice(3e6);
  expect(search.objective()).toBeLessThan(2);
  expect(search.fitted().restarted).toBe(1);
});

it('reads the notes of a release that kept only counts of moves', () => {
  const task = chain();
  const search = searcher(task);
  search.notes = { moves: { flip: { tried: 1e9, accepted: 2, improved: 1 } } };
  expect([task.details(search.notes), task.fitted(search.notes)]).toMatchObject([
    [{ tried: 1e9, gain: 0 }],
    {},
  ]);
  expect(task.details(search.slice(2e5).notes)[0].tried).toBeGreaterThanOrEqual(1e9 + 2e5);
});

/** Fourteen items, to be worth the most under some rule about their weight. */
function knapsack(seed) {
  const random = new Random(`items ${seed}`);
  const items = Array.from({ length: 14 }, () => ({
    weight: random.between(1, 9),
    worth: random.between(1, 30),
  }));
  const sum = (taken, field) => items.reduce((total, item, at) => total + taken[at] * item[field], 0);
  const subsets = Array.from({ length: 1 << 14 }, (_, mask) => items.map((__, at) => (mask >> at) & 1));
  const bestOf = (fits) =>
    Math.max(...subsets.filter((taken) => fits(sum(taken, 'weight'))).map((taken) => sum(taken, 'worth')));
  const rules = (fits) => ({
    goal: 'maximize',
    readInput: () => null,
    readAnswer: (_, __, text) => [...text].map(Number),
    writeAnswer: (_, taken) => taken.join(''),
    judge(_, taken) {
      if (!fits(sum(taken, 'weight'))) throw new InvalidAnswer('weight', 'the weight is wrong');
      return sum(taken, 'worth');
    },
    firstAnswer: () => items.map(() => 0),
    moves(_, taken, random) {
      let at;
      const undo = () => void (taken[at] ^= 1);
      return { toggle: { make: () => ((at = random.below(14)), undo()), undo } };
    },
  });
  return { sum, bestOf, rules };
}

it.each([1, 2, 3])('finds the optimum with moves that are only made and undone (seed %d)', (seed) => {
  const { bestOf, rules } = knapsack(seed);
  const fits = (weight) => weight <= 30;
  expect(
    searcher(defineTask(rules(fits)), seed)
      .slice(5e4)
      .objective(),
  ).toBe(bestOf(fits));
});

it.each([1, 2, 3])('follows a guide through invalid answers to the best valid one (seed %d)', (seed) => {
  const { sum, bestOf, rules } = knapsack(seed);
  // No single move leads from one valid answer to another, and the first answer is invalid.
  const fits = (weight) => weight === 30;
  const guide = (_, taken) => sum(taken, 'worth') - 8 * Math.abs(sum(taken, 'weight') - 30);
  const search = searcher(defineTask({ ...rules(fits), guide }), seed);
  expect(search.text).toBeUndefined();
  expect(search.slice(1e5).objective()).toBe(bestOf(fits));
});
