// For each example that is a model: a tiny random input, answers among which is an optimal one, and a judge that
// gives null for an invalid answer. `spoil` alters an answer in a way that may break the file's own rules.
import { permutations } from '../support/tasks.js';

const range = (size) => Array.from({ length: size }, (_, index) => index);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const lines = (...rows) => rows.map((row) => `${[row].flat(2).join(' ')}\n`).join('');
const draws = (random, count, least, most) => range(count).map(() => random.between(least, most));
const product = (choices) =>
  choices.reduce((heads, last) => heads.flatMap((head) => last.map((one) => [...head, one])), [[]]);
const tuples = (size, values) => product(range(size).map(() => values));
const subsets = (items) => tuples(items.length, [0, 1]).map((flags) => items.filter((_, at) => flags[at]));
const fromOne = (size) => range(size).map((item) => item + 1);
const isDistinct = (items) => new Set(items).size === items.length;

export function maxcut(random) {
  const edges = range(18).map(() => [...draws(random, 2, 1, 8), random.between(-3, 9)]);
  return {
    input: lines([8, edges.length], ...edges),
    answers: tuples(8, [0, 1]),
    write: lines,
    judge: (sides) =>
      sum(edges.map(([from, to, weight]) => (sides[from - 1] === sides[to - 1] ? 0 : weight))),
  };
}

export function qap(random) {
  const [flows, distances] = range(2).map(() => range(6).map(() => draws(random, 6, 0, 9)));
  const costOf = (sites) =>
    sum(tuples(2, range(6)).map(([from, to]) => flows[from][to] * distances[sites[from] - 1][sites[to] - 1]));
  return {
    input: lines(6, ...flows, ...distances),
    answers: [...permutations(fromOne(6))],
    spoil: (sites) => sites.with(random.below(6), random.between(1, 6)),
    write: lines,
    judge: (sites) => (isDistinct(sites) ? costOf(sites) : null),
  };
}

export function kryssring(random) {
  const hidden = range(4).map(() => draws(random, 5, 0, 1).map((flag) => 'ox'[flag]));
  const given = hidden.map((row) => row.map((mark) => (random.below(4) === 0 ? mark : '.')));
  const crossesIn = (row) => row.filter((mark) => mark === 'x').length;
  const fits = (marks, row) =>
    crossesIn(marks) === crossesIn(hidden[row]) &&
    marks.every((mark, at) => [mark, '.'].includes(given[row][at]));
  const ways = [[0, 1], ...[-1, 0, 1].map((right) => [1, right])];
  const starts = product([range(4), range(5), ways]);
  const isLine = (rows, [row, column, [down, right]]) =>
    [1, 2].every((steps) => rows[row + steps * down]?.[column + steps * right] === rows[row][column]);
  const write = (rows) => lines(...rows.map((row) => row.join('')));
  return {
    input: lines(0, [4, 5], hidden.map(crossesIn)) + write(given),
    answers: product(range(4).map((row) => tuples(5, ['o', 'x']).filter((marks) => fits(marks, row)))),
    spoil: (rows) => rows.with(1, random.shuffle([...rows[random.below(2)]])),
    write,
    judge: (rows) => (rows.every(fits) ? starts.filter((start) => isLine(rows, start)).length : null),
  };
}

export function colouring(random) {
  const edges = tuples(2, fromOne(6)).filter(([from, to]) => from < to && random.below(2) === 0);
  return {
    input: lines('c a graph', 'c', ['p edge', 6, edges.length], ...edges.map((edge) => ['e', edge])),
    answers: product(fromOne(6).map(fromOne)),
    spoil: (colours) => colours.with(random.below(6), 1000),
    write: lines,
    judge: (colours) =>
      edges.some(([from, to]) => colours[from - 1] === colours[to - 1]) ? null : new Set(colours).size,
  };
}

export function setcover(random) {
  const costs = draws(random, 9, 1, 20);
  const rows = range(7).map(() => random.shuffle(fromOne(9)).slice(0, random.between(2, 4)));
  return {
    input: lines([rows.length, 9], costs, ...rows.map((row) => [row.length, row])),
    answers: subsets(fromOne(9)),
    spoil: (chosen) => [random.between(1, 9), ...chosen],
    write: lines,
    judge: (chosen) =>
      isDistinct(chosen) && rows.every((row) => row.some((column) => chosen.includes(column)))
        ? sum(chosen.map((column) => costs[column - 1]))
        : null,
  };
}

export function cvrp(random) {
  const [x, y, demands] = [draws(random, 6, 0, 99), draws(random, 6, 0, 99), [0, ...draws(random, 5, 2, 7)]];
  const leg = (from, to) => Math.round(Math.hypot(x[from] - x[to], y[from] - y[to]));
  const lengthOf = (route) => sum([...route, 0].map((stop, at) => leg(route[at - 1] ?? 0, stop)));
  const cutAt = (order, cuts) => [0, ...cuts].map((start, at) => order.slice(start, cuts[at]));
  const isValid = (routes) =>
    routes.flat().sort().join() === fromOne(5).join() &&
    routes.every((route) => sum(route.map((customer) => demands[customer])) <= 12);
  return {
    input: lines(
      ...['NAME : tiny', 'DIMENSION : 6', 'CAPACITY : 12', 'NODE_COORD_SECTION'],
      ...range(6).map((node) => [node + 1, x[node], y[node]]),
      'DEMAND_SECTION',
      ...demands.map((demand, node) => [node + 1, demand]),
      ...['DEPOT_SECTION', 1, -1, 'EOF'],
    ),
    answers: product([[...permutations(fromOne(5))], subsets(fromOne(4))]).map((pair) => cutAt(...pair)),
    spoil: (routes) => (random.below(2) === 0 ? routes.slice(1) : [...routes, [random.between(1, 5)]]),
    write: (routes) => lines(...routes.map((route, at) => [`Route #${at + 1}:`, route]), 'Cost 1'),
    judge: (routes) => (isValid(routes) ? sum(routes.map(lengthOf)) : null),
  };
}

export function videos(random) {
  const sizes = draws(random, 4, 2, 7);
  const endpoints = [[0], [1, 0], [1], []].map((caches) => ({
    far: random.between(50, 99),
    links: caches.map((cache) => [cache, random.between(1, 60)]),
  }));
  const requests = range(10).map(() => [...draws(random, 2, 0, 3), random.between(1, 99)]);
  function savedBy(held, [video, endpoint, count]) {
    const { far, links } = endpoints[endpoint];
    const latencies = links.filter(([cache]) => held[cache].includes(video)).map(([, latency]) => latency);
    return count * (far - Math.min(far, ...latencies));
  }
  const fits = (list) => isDistinct(list) && sum(list.map((video) => sizes[video])) <= 10;
  return {
    input: lines(
      [4, endpoints.length, requests.length, 2, 10],
      sizes,
      ...endpoints.flatMap(({ far, links }) => [[far, links.length], ...links]),
      ...requests,
    ),
    answers: tuples(2, subsets(range(4))),
    spoil: (held) => held.with(0, [...held[0], random.below(4)]),
    write: (held) => lines(2, [1, held[1]], [0, held[0]]),
    judge: (held) =>
      held.every(fits)
        ? (1000 * sum(requests.map((one) => savedBy(held, one)))) / sum(requests.map(([, , count]) => count))
        : null,
  };
}

export function jobshop(random) {
  const jobs = range(3).map(() => random.shuffle(range(3)).map((machine) => [machine, random.between(1, 9)]));
  function startsOf(turns) {
    const [starts, jobFree, machineFree] = [jobs.map(() => []), [0, 0, 0], [0, 0, 0]];
    for (const job of turns) {
      const [machine, duration] = jobs[job][starts[job].length];
      starts[job].push(Math.max(jobFree[job], machineFree[machine]));
      jobFree[job] = machineFree[machine] = starts[job].at(-1) + duration;
    }
    return starts;
  }
  function judge(starts) {
    const spans = tuples(2, range(3)).map(([job, step]) => {
      const [[machine, duration], start] = [jobs[job][step], starts[job][step]];
      return { job, step, machine, start, end: start + duration };
    });
    const clash = (one, other) =>
      one.job === other.job
        ? one.step < other.step && one.end > other.start
        : one.machine === other.machine && one.start < other.end && other.start < one.end;
    const isValid = spans.every((one) => spans.every((other) => !clash(one, other)));
    return isValid ? Math.max(...spans.map(({ end }) => end)) : null;
  }
  const isFair = (turns) => range(3).every((job) => turns.filter((one) => one === job).length === 3);
  return {
    input: lines('# a shop', [3, 3], ...jobs),
    answers: tuples(9, range(3)).filter(isFair).map(startsOf),
    spoil(starts) {
      starts[random.below(3)][random.below(3)] += random.between(1, 4);
      return starts;
    },
    write: (starts) => lines(...starts),
    judge,
  };
}
