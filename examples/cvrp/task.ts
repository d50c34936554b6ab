// Vehicle routing: serve every customer from one depot, by the shortest routes that keep within a capacity.
// Input: CVRPLIB's .vrp, in which node 1 is the depot. Answer: lines `Route #k: customers`, where node 2 is customer 1.
import { defineModel, lists } from 'ratchet-opt';

export default defineModel({
  goal: 'minimize',

  readInput(reader, text) {
    const size = Number(/DIMENSION\s*:\s*(\d+)/.exec(text)?.[1] ?? reader.fail('there is no DIMENSION')) - 1;
    const capacity = Number(/CAPACITY\s*:\s*(\d+)/.exec(text)?.[1] ?? reader.fail('there is no CAPACITY'));
    // The depot goes last, so that customers count from 0.
    function section(title: string) {
      while (reader.word(title) !== title);
      const [depot, ...rest] = Array.from({ length: size + 1 }, () =>
        reader.line('a node').decimals('a number'),
      );
      return [...rest, depot];
    }
    const places = section('NODE_COORD_SECTION');
    const demands = section('DEMAND_SECTION').map(([, demand]) => demand);
    while (!reader.isAtEnd) reader.word('the depot');
    const [x, y] = [1, 2].map((axis) => Float64Array.from(places, (place) => place[axis]));
    return { size, capacity, demands, x, y };
  },

  readAnswer({ size }, reader) {
    const routes = [];
    while (!reader.isAtEnd) {
      const isRoute = reader.word('Route or Cost') === 'Route' && reader.word('its number') !== '';
      const rest = reader.restOfLine();
      if (isRoute) routes.push(rest.integers('a customer', 1, size).map((customer) => customer - 1));
    }
    return routes.filter((route) => route.length > 0);
  },
  writeAnswer: (_, routes) =>
    routes
      .filter((route) => route.length > 0)
      .map((route, at) => `Route #${at + 1}: ${route.map((customer) => customer + 1).join(' ')}\n`)
      .join(''),

  // There may be as many routes as customers.
  shape: ({ size }) => lists(size, size),

  model({ size, capacity, demands, x, y }, routes, model) {
    model.add('distance', routes.links({ end: size }), (from, to) =>
      Math.floor(Math.sqrt((x[from] - x[to]) ** 2 + (y[from] - y[to]) ** 2) + 0.5),
    );
    const load = model.sum(routes, (customer) => demands[customer]);
    model.atMost('capacity', size, load, capacity);
  },
});
