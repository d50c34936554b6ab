import { describe, expect, it } from 'vitest';
import {
  defineModel,
  defineTask,
  InvalidAnswer,
  labels,
  lists,
  nearest,
  permutation,
  subset,
  tour,
} from '../../../src/adapters/api.js';
import { Random } from '../../../src/base/random.js';
import { JSON_FILES, opened } from './opened.js';

describe('tabu', () => {
  /** The vertices fall into `colours` classes, and the first few form a clique, so it needs exactly that many. */
  function planted(size, colours, random = new Random('graph')) {
    const edges = [];
    for (let from = 0; from < size; from++)
      for (let to = from + 1; to < size; to++)
        if ((to - from) % colours > 0 && (to < colours || random.fraction() < 0.4)) edges.push({ from, to });
    return edges;
  }
  const colouring = (shape, edges, more?) =>
    opened(defineModel, {
      shape: () => shape,
      model(_, colour, model) {
        model.addCount('colours', shape.labelCount, model.count(colour));
        model.require('differ', colour.pairs(edges), (one, other) => one !== other);
        more?.(colour, model);
      },
    });

  it('finds a planted colouring', async () => {
    expect(await colouring(labels(120, 120), planted(120, 6)).solve('tabu', 300_000)).toBe(6);
  });

  it("keeps fixed labels, each item's own range, and a second rule", async () => {
    const shape = labels(40, (item) => (item < 4 ? 4 : 12), { fixed: (item) => ({ 38: 10, 39: 11 })[item] });
    const inOrder = (colour, model) =>
      model.require('order', colour.pairs([{ from: 0, to: 1 }]), (a, b) => a > b);
    // The clique needs four labels from 0 to 3, and two more are fixed.
    expect(await colouring(shape, planted(40, 4), inOrder).solve('tabu', 100_000)).toBe(6);
  });

  it('keeps its failures for the next slice, which breeds from them', async () => {
    const { solve, last } = colouring(labels(60, 60), planted(60, 5));
    expect(await solve('tabu', 300_000)).toBe(5);
    const { members } = last.notes.memories.tabu.pool;
    expect(members.map(({ state }) => new Set(JSON.parse(state)[0]).size)).toEqual([4, 4, 4, 4]);
    expect(Math.min(...members.map(({ cost }) => cost))).toBeGreaterThan(0);
  });

  it('mends rules that most pairs of labels break', async () => {
    const { solve } = colouring(labels(40, 40), planted(40, 4), (colour, model) =>
      model.require(
        'alike',
        colour.pairs([
          { from: 0, to: 4 },
          { from: 9, to: 1 },
        ]),
        (a, b) => a === b,
      ),
    );
    expect(await solve('tabu', 100_000)).toBe(4);
  });

  it('is left out where the model asks for more', () => {
    const [shape, edges] = [labels(8, 8), planted(8, 2)];
    expect(colouring(shape, edges).suited).toEqual(['moves', 'tabu']);
    expect(colouring(shape, edges, (colour, model) => model.add('low', 8, colour)).suited).toEqual(['moves']);
  });
});

describe('ruin', () => {
  const SIZE = 9;
  const CAPACITY = 12;
  const random = new Random('routes');
  const places = Array.from({ length: SIZE + 1 }, () => [
    random.below(100),
    random.below(100),
    1 + random.below(6),
  ]);
  const distance = (from, to) =>
    Math.round(Math.hypot(places[from][0] - places[to][0], places[from][1] - places[to][1]));
  const loadOf = (route) => route.reduce((sum, stop) => sum + places[stop][2], 0);
  const lengthOf = (route) =>
    [...route, SIZE].reduce((sum, stop, at) => sum + distance(route[at - 1] ?? SIZE, stop), 0);

  /** By the best route for each set of stops, and then the best split into sets. A stop that is left out costs `fine`. */
  function optimum(fine = Infinity) {
    const least = new Array(1 << SIZE).fill(Infinity);
    function extend(route, set) {
      least[set] = Math.min(least[set], lengthOf(route), route.length === 1 ? fine : Infinity);
      for (let stop = 0; stop < SIZE; stop++)
        if (!((set >> stop) & 1) && loadOf([...route, stop]) <= CAPACITY)
          extend([...route, stop], set | (1 << stop));
    }
    extend([], 0);
    for (let set = 1; set < 1 << SIZE; set++)
      for (let part = set; part > 0; part = (part - 1) & set)
        least[set] = Math.min(least[set], least[part] + least[set ^ part]);
    return least.at(-1);
  }

  const modelled = (options, more?) =>
    opened(defineModel, {
      shape: () => lists(SIZE, SIZE, options),
      model(_, routes, model) {
        model.add('length', routes.links({ end: SIZE }), distance);
        model.atMost(
          'load',
          SIZE,
          model.sum(routes, (stop) => places[stop][2]),
          CAPACITY,
        );
        more?.(routes, model);
      },
    });
  const cost = (route) => (loadOf(route) > CAPACITY ? NaN : lengthOf(route));
  const byHand = (options, members = {}) =>
    opened(defineTask, {
      shape: () => lists(SIZE, SIZE, options),
      judge(_, routes) {
        if (routes.flat().length < SIZE || routes.map(cost).some(Number.isNaN))
          throw new InvalidAnswer('bad', 'bad');
        return routes.reduce((sum, route) => sum + cost(route), 0);
      },
      ...members,
    });
  const PRICED = { cost, neighbours: nearest(SIZE, distance) };

  it("finds the best routes from a model's links, and from a task's cost", async () => {
    expect(await modelled({}).solve('ruin', 100_000)).toBe(optimum());
    expect(await byHand(PRICED).solve('ruin', 100_000)).toBe(optimum());
  });

  it('leaves out the items that are not worth their way', async () => {
    const fined = (routes, model) => model.add('fines', SIZE, (stop) => (routes.listOf(stop) < 0 ? 45 : 0));
    expect(optimum(45)).toBeLessThan(Math.min(optimum(), 45 * SIZE));
    expect(await modelled({ canLeaveOut: true }, fined).solve('ruin', 100_000)).toBe(optimum(45));
  });

  it('bears with links that read the answer only at the ends of a list', async () => {
    const task = modelled({ neighbours: PRICED.neighbours }, (routes, model) =>
      model.add('ends', routes.links({ end: SIZE }), (_, to) => (to === SIZE ? 0 * routes.lengthOf(0) : 0)),
    );
    expect(await task.solve('ruin', 100_000)).toBe(optimum());
  });

  it('keeps a limit whose amounts differ by list, or are fractions', async () => {
    const only = (amountOf, most) => (routes, model) =>
      model.atMost('more', SIZE, model.sum(routes, amountOf), most);
    expect(
      await modelled(
        {},
        only((_, list) => (list === 3 ? 1 : 0), 0),
      ).solve('ruin', 100_000),
    ).toBe(optimum());
    const alone = places.slice(0, SIZE).reduce((sum, _, stop) => sum + lengthOf([stop]), 0);
    expect(
      await modelled(
        {},
        only(() => 0.6, 1),
      ).solve('ruin', 100_000),
    ).toBe(alone);
  });

  it('is not misled by a cost that is no sum over links', async () => {
    // The links are learnt from routes of two stops, which this makes misleading.
    const odd = (route) => cost(route) + (route.length === 2 ? 1000 : 0);
    const judge = (_, routes) => routes.reduce((sum, route) => sum + odd(route), 0);
    const task = byHand({ ...PRICED, cost: odd }, { judge });
    expect(await task.solve('ruin', 100_000)).toBeLessThan(1000);
  });

  it("joins the good parts of another slice's answer to the best", async () => {
    // Two clusters lie far apart. Each answer serves one in order, and the other in zigzags.
    const x = (stop) => (stop < 6 ? 10 + stop : stop < 12 ? -10 - stop : 0);
    const { solve } = opened(defineModel, {
      shape: () => lists(12, 2),
      firstAnswer: () => [
        [0, 1, 2, 3, 4, 5],
        [11, 6, 10, 7, 9, 8],
      ],
      model: (_, routes, model) =>
        model.add('length', routes.links({ end: 12 }), (a, b) => Math.abs(x(a) - x(b))),
    });
    const state = JSON.stringify([
      [
        [6, 7, 8, 9, 10, 11],
        [5, 0, 4, 1, 3, 2],
      ],
    ]);
    const none = { steps: 0, seconds: 0 };
    const ruin = { pool: { members: [{ state, cost: 0 }] }, restarted: none, bred: none, longest: none };
    expect(await solve('ruin', 0, { memories: { ruin } })).toBe(2 * 15 + 2 * 21);
  });

  it('gives way where a term does not allow for an item in no list', async () => {
    const tolls = new Array(SIZE).fill(0);
    const task = modelled({}, (routes, model) =>
      model.add('tolls', SIZE, (stop) => tolls[routes.listOf(stop)]),
    );
    expect(await task.solve('ruin', 100_000)).toBeGreaterThan(optimum());
    expect(await task.solve('moves', 100_000)).toBe(optimum());
  });

  it('gives way where the links do not tell which items are close', async () => {
    const { solve, last } = modelled({}, (routes, model) =>
      model.add('late links', routes.links(), (from, to) => routes.placeOf(from) + routes.placeOf(to)),
    );
    await solve('ruin', 100_000);
    expect(last.findings.isUnsuited).toBe(true);
  });

  it("needs prices and neighbours, and yields its name to a task's own solver", () => {
    expect(byHand(PRICED).suited).toEqual(['moves', 'ruin']);
    expect(byHand(PRICED, { parameters: { heat: [1, 2] } }).suited).toEqual(['moves']);
    expect(byHand({ ...PRICED, moves: ['swap'] }).suited).toEqual(['moves']);
    expect(byHand(PRICED, { moves: () => ({}) }).suited).toEqual(['moves']);
    expect(byHand({ cost }).suited).toEqual(['moves']);
    expect(byHand({ neighbours: PRICED.neighbours }).suited).toEqual(['moves']);
    expect(byHand(PRICED, { solvers: { ruin: () => undefined } }).suited).toEqual(['moves', 'ruin']);
  });
});

describe('breed', () => {
  // The shortest tour of a grid with an even side has only legs of one step.
  const SIDE = 14;
  const cities = new Random('grid').shuffle(
    Array.from({ length: SIDE ** 2 }, (_, at) => [(at % SIDE) / 8, Math.floor(at / SIDE) / 8]),
  );
  const apart = (from, to) =>
    8 * Math.hypot(cities[from][0] - cities[to][0], cities[from][1] - cities[to][1]);
  const touring = (distance, options = {}, goal = 'minimize') =>
    opened(defineTask, {
      goal,
      shape: () => tour(cities.length, distance, options),
      judge: (_, order) => order.reduce((sum, city, at) => sum + distance(order.at(at - 1), city), 0),
    });

  it('finds the shortest tour of a grid from distances, and from points', async () => {
    expect(await touring(apart).solve('breed', 300_000)).toBe(SIDE ** 2);
    expect(await touring(apart, { point: (city) => cities[city] }).solve('breed', 300_000)).toBe(SIDE ** 2);
  });

  it('bears distances under 0', async () => {
    expect(await touring((from, to) => apart(from, to) - 3).solve('breed', 300_000)).toBe(-2 * SIDE ** 2);
  });

  it('is only for a tour that should be short', () => {
    expect(touring(apart).suited).toEqual(['moves', 'breed']);
    expect(touring(apart, {}, 'maximize').suited).toEqual(['moves']);
  });

  it('names a point that is none', async () => {
    const task = touring(apart, { point: (city) => (city === 5 ? [1] : cities[city]) });
    await expect(task.solve('breed', 1000)).rejects.toThrow('the point of item 5 must be two numbers');
  });
});

describe('merge', () => {
  /** Each edge costs 1 unless its ends are as a hidden answer has them, so the least cost is 0. */
  function planted(size, otherOf, firstOf?) {
    const random = new Random('hidden');
    const hidden = Array.from({ length: size }, () => random.below(2));
    const edges = hidden.flatMap((_, from) =>
      [0, 1].map((way) => ({ from, to: otherOf(from, way, random) })),
    );
    const task = opened(defineModel, {
      firstAnswer: firstOf && (() => Int32Array.from(firstOf(hidden))),
      shape: () => labels(size, 2, { fixed: (item) => (item % 97 === 0 ? hidden[item] : -1) }),
      model: (_, side, model) =>
        model.add('unlike', edges, ({ from, to }) => (side(from) ^ side(to)) !== (hidden[from] ^ hidden[to])),
    });
    return { ...task, hidden };
  }
  const onTorus = (from, way) => (way === 0 ? (from + 40) % 1600 : from - (from % 40) + ((from + 1) % 40));

  it('finds a hidden answer on a torus, and keeps fixed labels', async () => {
    expect(await planted(1600, onTorus).solve('merge', 3e6)).toBe(0);
  });

  it("joins the right half of the best answer to that of another slice's", async () => {
    const spoilt = (hidden, from, to) =>
      hidden.map((side, item) =>
        item > from && item < to && item % 97 > 0 && item % 3 === 0 ? 1 - side : side,
      );
    const { solve, hidden } = planted(1600, onTorus, (hidden) => spoilt(hidden, 0, 700));
    // At this heat a reheat gives nothing.
    const after = (states) =>
      solve('merge', 1, {
        memories: {
          merge: { heat: 1e9, sweeps: 5, pool: { members: states.map((state) => ({ state, cost: 0 })) } },
        },
      });
    expect(await after([JSON.stringify([spoilt(hidden, 800, 1500)])])).toBe(0);
    expect(await after([])).toBeGreaterThan(100);
  });

  it('works with three labels', async () => {
    const edges = Array.from({ length: 3200 }, (_, at) => ({ from: at >> 1, to: onTorus(at >> 1, at & 1) }));
    const { solve } = opened(defineModel, {
      shape: () => labels(1600, 3),
      model: (_, colour, model) => model.add('alike', colour.pairs(edges), (one, other) => one === other),
    });
    expect(await solve('merge', 3e6)).toBe(0);
  });

  describe("with a task's own move", () => {
    function byHand(otherOf, shift = 0) {
      const random = new Random('signs');
      const edges = Array.from({ length: 3200 }, (_, at) => [
        at >> 1,
        otherOf(at >> 1, at & 1, random),
        random.below(2),
      ]);
      const touching = Array.from({ length: 1600 }, () => []);
      for (const edge of edges) for (const end of new Set(edge.slice(0, 2))) touching[end].push(edge);
      const sumOver = (some, sides) =>
        some.reduce((sum, [a, b, sign]) => sum + (sides[a] ^ sides[b] ^ sign), 0);
      const task = opened(defineTask, {
        judge: (_, sides) => sumOver(edges, sides),
        firstAnswer: () => new Array(1600).fill(0),
        moves(_, sides, random) {
          let item = 0;
          const apply = () => void (sides[item] ^= 1);
          function delta() {
            item = (random.below(1600) + shift) % 1600;
            const before = sumOver(touching[item], sides);
            apply();
            const after = sumOver(touching[item], sides);
            apply();
            return after - before;
          }
          return { flip: { delta, apply } };
        },
      });
      return async () => {
        await task.solve('moves', 20_000);
        const objective = await task.solve('moves', 1e6, task.last.notes);
        return { objective, merged: task.last.notes.merged };
      };
    }

    it('learns the neighbours of a flip, and counts what it gains rightly', async () => {
      const { objective, merged } = await byHand(onTorus)();
      expect(merged.pool.members.map(({ cost }) => cost)).toEqual([objective]);
      // The ground states of such spin glasses leave about 15% of the edges unmet.
      expect(objective).toBeLessThan(0.16 * 3200);
    });

    it('is not used where nothing is local, or the move flips another item than it draws', async () => {
      expect((await byHand((_, __, random) => random.below(1600))()).merged).toBeUndefined();
      expect((await byHand(onTorus, 1)()).merged).toBeUndefined();
    });
  });

  it('gives up on a graph in which everything is close to everything', async () => {
    const { solve, last } = planted(1600, (_, __, random) => random.below(1600));
    await solve('merge', 1e6);
    expect(last.findings.isUnsuited).toBe(true);
  });
});

it('refills a subset under a limit, and finds what brute force does', async () => {
  const random = new Random('refill');
  const sizes = Array.from({ length: 14 }, () => random.between(1, 9));
  const wants = Array.from({ length: 30 }, () => ({
    worth: random.between(1, 50),
    of: Array.from({ length: 5 }, () => random.below(14)),
  }));
  const worthOf = (has) => (want) => (want.of.some((item) => has(item)) ? want.worth : 0);
  let most = 0;
  for (let set = 0; set < 1 << 14; set++) {
    const has = (item) => (set >> item) & 1;
    if (sizes.reduce((sum, size, item) => sum + size * has(item), 0) <= 12)
      most = Math.max(
        most,
        wants.map(worthOf(has)).reduce((sum, worth) => sum + worth),
      );
  }
  const { solve, last } = opened(defineModel, {
    goal: 'maximize',
    shape: () => subset(14),
    model(_, has, model) {
      model.add('wants', wants, worthOf(has));
      model.atMost(
        'room',
        model.sum(14, (item) => sizes[item] * has(item)),
        12,
      );
    },
  });
  expect(await solve('moves', 20_000)).toBe(most);
  expect(last.notes.moves.refill.accepted).toBeGreaterThan(0);
});

it('keeps the results of restarts in the notes, where there is time to breed them', async () => {
  const random = new Random('costs');
  const costs = Array.from({ length: 12 ** 2 }, () => random.below(1000));
  const costOf = (order) => order.reduce((sum, item, at) => sum + costs[12 * order.at(at - 1) + item], 0);
  const { solve, last } = opened(defineTask, {
    shape: () => permutation(12),
    judge: (_, order) => costOf(order),
  });
  const objective = await solve('moves', 1e6);
  const { members } = last.notes.pool;
  expect(members.map(({ state }) => costOf(JSON.parse(state)))).toEqual(members.map(({ cost }) => cost));
  expect(members[0].cost).toBe(objective);
});

it('only descends while that gains fast, and anneals once it does not', async () => {
  // Each try offers an item a new value at random, so smaller ones grow ever rarer.
  async function notesAfter(size, steps) {
    const { solve, last } = opened(defineTask, {
      firstAnswer: () => new Array(size).fill(99),
      judge: (_, values) => values.reduce((sum, value) => sum + value, 0),
      moves(_, values, random) {
        let [item, value] = [0, 0];
        const delta = () =>
          (value = Math.floor(100 * random.fraction())) - values[(item = random.below(size))];
        return { set: { delta, apply: () => (values[item] = value) } };
      },
    });
    await solve('moves', steps);
    return last.notes;
  }
  expect((await notesAfter(5000, 100_000)).counts).toEqual({ restart: 0, reheat: 0 });
  const settled = await notesAfter(10, 100_000);
  expect(settled.descended.steps).toBeLessThan(10_000);
  expect(settled.counts.restart).toBeGreaterThan(0);
});

describe('the greedy start', () => {
  function firstOf(goal, size, model) {
    const task = defineModel({ ...JSON_FILES, goal, shape: () => subset(size), model });
    return [...task.firstLook(task.readInput({ name: 'input', text: '' })[0]).answer].join('');
  }

  it('packs by gain for the slack used', () => {
    const [worths, weights] = [
      [10, 7, 6, 0],
      [10, 5, 4, 1],
    ];
    const first = firstOf('maximize', 4, (_, isChosen, model) => {
      model.add('worth', worths, (worth, item) => worth * isChosen(item));
      model.atMost(
        'weight',
        model.sum(4, (item) => weights[item] * isChosen(item)),
        10,
      );
    });
    expect(first).toBe('0110');
  });

  it('covers by rules mended for the cost', () => {
    const [costs, rows] = [
      [4, 1, 1, 9],
      [
        [0, 1],
        [0, 1, 3],
        [0, 2],
      ],
    ];
    const first = firstOf('minimize', 4, (_, isChosen, model) => {
      model.add('cost', costs, (cost, item) => cost * isChosen(item));
      model.atLeast('cover', 3, model.sum(rows, isChosen), 1);
    });
    expect(first).toBe('0110');
  });
});

it('finds the only valid answer by itself, though the objective leads away from it at any scale', async () => {
  for (const scale of [1e-6, 1, 1e9]) {
    const { solve } = opened(defineModel, {
      shape: () => labels(12, 5),
      model(_, label, model) {
        model.add('low', 12, (item) => scale * label(item));
        model.atLeast(
          'no lower than the last',
          12,
          (item) => label(item) - (item > 0 ? label(item - 1) : 4),
          0,
        );
      },
    });
    expect(await solve('moves', 100_000)).toBeCloseTo(48 * scale, 9);
  }
});
