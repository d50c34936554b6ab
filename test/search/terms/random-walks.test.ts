import assert from 'node:assert/strict';
import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { lazyTable } from '../../../src/search/shapes/neighbours.js';
import { identity } from '../../../src/search/shapes/order.js';
import { permutation } from '../../../src/search/shapes/permutation.js';
import { ModelLists } from '../../../src/search/strategies/ruin/model-lists.js';
import { Ruin } from '../../../src/search/strategies/ruin/move.js';
import { landscapeOfModel } from '../../../src/search/terms/landscape.js';
import { Statement } from '../../../src/search/terms/statement/statement.js';
import { countNaively } from './naive.js';
import { randomModel } from './random-model.js';

/** TERMS_MODELS=20000 makes a longer hunt. */
const MODELS = Number(process.env.TERMS_MODELS ?? 200);
const TRIES = 81;

function assertNear(actual, expected, what, within = 1e-9) {
  assert(
    Math.abs(actual - expected) <= within * (1 + Math.abs(expected)),
    `${what}: ${actual}, not ${expected}`,
  );
}

/** A task's own moves, of each kind, which put another of a shape's answers in place of one part. */
function ownMoves(shapes, state, random, objectiveOf) {
  let name, other;
  function exchange() {
    const held = state[name].slice();
    other.forEach((entry, at) => (state[name][at] = entry));
    other = held;
  }
  function make() {
    const before = objectiveOf(state);
    name = random.pick(Object.keys(shapes));
    other = shapes[name].first(random);
    exchange();
    return objectiveOf(state) - before;
  }
  function delta() {
    const change = make();
    exchange();
    return change;
  }
  return {
    ownPriced: { delta, apply: exchange },
    ownMade: { make, undo: exchange },
    unpriced: { make: () => void make(), undo: exchange },
  };
}

/** Ruin and recreate, if the answer is lists. Any items will do as neighbours. */
function ruinIn(walk, { statement: { parts, sign } }, random) {
  const { kind, size, listCount, canLeaveOut } = parts[0].shape;
  if (kind !== 'lists' || size < 2 || listCount === 0) return {};
  const rules = {
    neighbours: lazyTable(size, () => identity(size))(),
    sign,
    canLeaveOut,
    centres: identity(size),
  };
  return walk.withOnly('ruin', ([search]) => new Ruin(new ModelLists(search, undefined, []), rules, random))
    .moves;
}

function walkAtRandom(seed, seen: Set<string>) {
  const random = new Random(`model ${seed}`);
  const { shapes, declare } = randomModel(random);
  const sign = random.pick([1, -1] as const);
  const count = (answer) => countNaively(shapes, declare, answer);
  const statement = new Statement(sign, shapes, declare);
  const moves = (state) =>
    seed % 3 === 0 ? ownMoves(shapes, state, random, (one) => count(one).objective) : {};
  const landscape = landscapeOfModel(statement, { moves });
  const state = landscape.first(random);
  const walk = landscape.tracker!.start(state, random);
  const { evaluator } = walk;
  const guide = () => evaluator.guide() + evaluator.penalty;
  const isSmoothed = statement.families.some(({ kind }) => kind === 'greatest' || kind === 'least');
  const filled = () => evaluator.parts.map((part) => part.filled).join();
  let leastCost = Infinity;

  function compare() {
    const { objective, broken, totals } = count(state);
    assertNear(evaluator.objective, objective, 'the objective');
    assert.deepEqual(
      evaluator.rules.flatMap(({ broken, family }) => (broken.size > 0 ? [family.name] : [])).sort(),
      broken.sort(),
    );
    const kept = statement.families.flatMap((family) => ('results' in family ? [family.results] : []));
    const keptTotals = kept.map(({ base, size }) => evaluator.values.subarray(base, base + size).join());
    assert.deepEqual(keptTotals, totals.map(String));
    for (const rules of evaluator.rules) {
      let breach = 0;
      rules.weights.forEach(
        (weight, rule) => rules.broken.has(rule) && (breach += weight * rules.amountOf(rule)),
      );
      assertNear(rules.breach, breach, 'the breach');
    }
    if (broken.length === 0) leastCost = Math.min(leastCost, sign * objective);
    assert(walk.bestCost <= leastCost + 1e-9, 'a better answer was passed over');
    return broken.length === 0 ? objective : NaN;
  }

  /** The guide of an extreme is cut off where one term leaves all others far behind. */
  function comparePrice(rise, before, ceiling) {
    const change = guide() - before;
    if (evaluator.objectives.some(({ width }) => width < 0.5) && Math.abs(change - rise) > 1e-4) return;
    if (rise > ceiling) assert(rise <= change + 1e-4, `${rise} is no lower bound of ${change}`);
    else assertNear(rise, change, 'the price', isSmoothed ? 1e-4 : 1e-7);
  }

  function tryMove(name, move, isTaken) {
    const [before, cells, aspects] = [guide(), evaluator.values.slice(), filled()];
    const ceiling = random.pick([Infinity, Infinity, 0.5]);
    walk.refuseOver(ceiling);
    const rise = sign * ('delta' in move ? move.delta() : move.make());
    const hasFilled = filled() !== aspects;
    isTaken ||= hasFilled;
    if (hasFilled) seen.add('an aspect first read in a try');
    else if ('delta' in move)
      assert(
        cells.every((value, cell) => value === evaluator.values[cell]),
        'a try left something behind',
      );
    if (Number.isNaN(rise)) return;
    if ('delta' in move && isTaken) move.apply();
    if (!name.startsWith('own') && (isTaken || 'make' in move)) comparePrice(rise, before, ceiling);
    if ('make' in move && !isTaken) move.undo();
    seen.add(name.replace(/^.\./, ''));
  }

  const named = Object.entries(walk.moves);
  if (Object.keys(shapes).length === 1 && seed % 2 === 0)
    named.push(...Object.entries(ruinIn(walk, landscape, random)));
  const takenShare = random.pick([0.1, 0.5, 0.9]);
  for (let tries = 0; tries < TRIES; tries++) {
    const [name, move] = random.pick(named);
    // So short a walk would seldom turn a table's cache on or off.
    if (tries === TRIES >> 1) for (const pairs of evaluator.pairs) pairs.recount(!pairs.cache);
    tryMove(name, move, random.fraction() < takenShare);
    if (name.startsWith('own') || tries % 5 === 0)
      walk.steer({ tries: 50, share: 0.01, progress: tries / TRIES });
    const objective = compare();
    for (const { cache, family, inward } of evaluator.pairs)
      seen.add(`${family.kind} table, ${cache ? 'cached' : 'uncached'}${inward ? ', directed' : ''}`);
    if (tries % 40 > 0) continue;
    const judged = landscape.objectiveOrNaN(state);
    if (Number.isNaN(objective)) assert.equal(judged, NaN);
    else assertNear(judged, objective, 'the judge');
    walk.audit();
  }
  if (walk.bestCost < Infinity) {
    assert.deepEqual(count(walk.best).broken, []);
    assertNear(sign * count(walk.best).objective, walk.bestCost, 'the best cost');
    assertNear(sign * landscape.objectiveOf(walk.best), walk.bestCost, 'the best cost, as judged');
  }
  assert.deepEqual(landscape.read(landscape.write(state)), landscape.copy(state));
  for (const layer of evaluator.layers)
    seen.add(layer.spacingBits > 0 ? 'wide simulation' : layer.family.kind);
  for (const { family } of evaluator.pairs) seen.add(family.domain.kind ?? 'quadratic');
  for (const { sides } of evaluator.pairs) seen.add(`${sides?.length} dense sides`);
}

it('keeps what a naive count gives, and prices each change as it turns out, on random models', () => {
  const seen = new Set<string>();
  for (let seed = 0; seed < MODELS; seed++) {
    try {
      walkAtRandom(seed, seen);
    } catch (error) {
      throw new Error(`model ${seed}: ${String(error)}`, { cause: error });
    }
  }
  const tables = ['sum', 'rule'].flatMap((kind) =>
    ['cached', 'uncached', 'cached, directed', 'uncached, directed'].map((how) => `${kind} table, ${how}`),
  );
  const families = 'sum count greatest least rule total simulation pairs quadratic'.split(' ');
  const moves = 'relabel flip exchange swap insert insertRun reverse exchangeTails drop ruin unpriced'.split(
    ' ',
  );
  const wanted = [
    '1 dense sides',
    '2 dense sides',
    ...tables,
    ...families,
    ...moves,
    'wide simulation',
    'an aspect first read in a try',
  ];
  expect(wanted.filter((one) => !seen.has(one))).toEqual([]);
});

it('prices the try in which a kind of cell is first read', () => {
  const declare = ({ next, placeOf }, model) =>
    model.add('late', 1, () => (next(0) === 1 ? 0 : 1 + placeOf(0)));
  const landscape = landscapeOfModel(new Statement(1, permutation(3), declare), {});
  const deltas = new Set();
  for (let seed = 0; seed < 20; seed++) {
    const state = Int32Array.of(0, 1, 2);
    const { swap } = landscape.tracker.start(state, new Random(`late ${seed}`)).moves;
    const delta = swap.delta();
    swap.apply();
    expect(delta).toBe(landscape.objectiveOf(state));
    deltas.add(delta);
  }
  expect(deltas).toEqual(new Set([1, 2, 3]));
});
