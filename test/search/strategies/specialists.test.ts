import { describe, expect, it } from 'vitest';
import {
  defineModel,
  defineTask,
  InvalidAnswer,
  labels,
  lists,
  nearest,
  subset,
  tour,
} from '../../../src/adapters/api.js';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { taskOf } from '../../../src/model/task.js';

const JSON_FILES = {
  goal: 'minimize',
  readInput: () => ({}),
  readAnswer: (_, __, text) => JSON.parse(text),
  writeAnswer: (_, answer) => JSON.stringify(Array.from(answer)),
};

function opened(define, members) {
  const task = taskOf('task', define({ ...JSON_FILES, ...members }));
  const [instance] = task.readInput({ name: 'input', text: '' });
  const objectiveOf = (text) =>
    task.judge(instance, task.readAnswer(instance, { name: 'answer', text }), null);
  const last = { findings: undefined };
  async function solve(name, steps, notes = null) {
    const { answer } = task.firstLook(instance);
    let text = answer === undefined ? null : task.writeAnswer(instance, answer);
    const context = { best: text, notes, random: new Random(name), budget: Budget.of({ steps }) };
    const solver = task.solvers.find((one) => one.name === name);
    last.findings = await solver.solve(instance, { ...context, offer: (latest) => (text = latest()) });
    return text === null ? null : objectiveOf(text);
  }
  const suited = task.solvers.filter((one) => one.suits?.(instance) ?? true).map(({ name }) => name);
  return { solve, suited, last };
}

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
    const after = (states) => solve('merge', 1, { memories: { merge: { heat: 1e9, sweeps: 5, states } } });
    expect(await after([JSON.stringify([spoilt(hidden, 800, 1500)])])).toBe(0);
    expect(await after([])).toBeGreaterThan(100);
  });

  it('gives up on a graph in which everything is close to everything', async () => {
    const { solve, last } = planted(1600, (_, __, random) => random.below(1600));
    await solve('merge', 1e6);
    expect(last.findings.isUnsuited).toBe(true);
  });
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
