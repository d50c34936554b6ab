// For each exact task, a slow solver and a verifier of plans. They read the input's numbers for themselves, and
// share no code with the product.
import assert from 'node:assert/strict';

function numbersOf(text) {
  const numbers = text.trim().split(/\s+/).map(Number);
  let at = 0;
  return (count) => numbers.slice(at, (at += count));
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Sends `amount` from node 0 to node 1 a unit at a time, each by Bellman and Ford's shortest path. */
function minCostFlow(arcs, amount) {
  const residual = arcs.flatMap(([from, to, room, cost]) => [
    { from, to, room, cost },
    { from: to, to: from, room: 0, cost: -cost },
  ]);
  let total = 0;
  for (let unit = 0; unit < amount; unit++) {
    const best = new Map([[0, { cost: 0 }]]);
    for (let hasChanged = true; hasChanged;) {
      hasChanged = false;
      residual.forEach(({ from, to, room, cost }, arc) => {
        if (room <= 0 || !best.has(from) || best.get(from).cost + cost >= (best.get(to)?.cost ?? Infinity))
          return;
        best.set(to, { cost: best.get(from).cost + cost, arc });
        hasChanged = true;
      });
    }
    total += best.get(1).cost;
    for (let node = 1; node !== 0; node = residual[best.get(node).arc].from) {
      residual[best.get(node).arc].room--;
      residual[best.get(node).arc ^ 1].room++;
    }
  }
  return total;
}

export const track = {
  read(text) {
    const next = numbersOf(text);
    const [size, wanted] = next(2);
    return { size, wanted, roads: times(size - 1, () => next(3)) };
  },
  /** Tries every choice of paths, as sets of roads. */
  solve({ size, wanted, roads }) {
    const paths = new Map();
    const walk = (at, used, length) => {
      if (used) paths.set(used, length);
      roads.forEach(([a, b, road], index) => {
        if (!(used & (1 << index)) && (a === at || b === at))
          walk(a + b - at, used | (1 << index), length + road);
      });
    };
    times(size, (junction) => walk(junction + 1, 0, 0));
    let best = times(1 << roads.length, () => Infinity);
    for (let laid = 0; laid < wanted; laid++) {
      best = best.map((_, free) =>
        Math.max(
          0,
          ...[...paths]
            .filter(([used]) => (used & free) === used)
            .map(([used, length]) => Math.min(length, best[free ^ used])),
        ),
      );
    }
    return best.at(-1);
  },
  verify({ wanted, roads }, { tracks }) {
    const keyOf = (a, b) => `${Math.min(a, b)} ${Math.max(a, b)}`;
    const unused = new Map(roads.map(([a, b, length]) => [keyOf(a, b), length]));
    assert.equal(tracks.length, wanted);
    return tracks.reduce((shortest, { length, junctions }) => {
      const keys = junctions.slice(1).map((junction, at) => keyOf(junction, junctions[at]));
      assert.equal(sum(keys.map((key) => unused.get(key))), length);
      assert(keys.every((key) => unused.delete(key)));
      return Math.min(shortest, length);
    }, Infinity);
  },
};

export const festival = {
  read(text) {
    const next = numbersOf(text);
    const [dishes, chefs] = next(2);
    return { chefs, orders: next(dishes), time: times(dishes, () => next(chefs)) };
  },
  /** Tries every chef for every serving; a chef cooks the quickest first. */
  solve({ chefs, orders, time }) {
    const servings = orders.flatMap((count, dish) => times(count, () => dish));
    const waiting = (durations) =>
      sum(durations.toSorted((a, b) => b - a).map((duration, behind) => duration * (behind + 1)));
    const best = (index, queues) =>
      index === servings.length
        ? sum(queues.map(waiting))
        : Math.min(
            ...times(chefs, (chef) =>
              best(index + 1, queues.with(chef, [...queues[chef], time[servings[index]][chef]])),
            ),
          );
    return best(
      0,
      times(chefs, () => []),
    );
  },
  /** A serving in place k from the end of a chef's order delays k servings. */
  solveByFlow({ chefs, orders, time }) {
    const slots = times(chefs, (chef) =>
      times(sum(orders), (behind) => [`s${chef} ${behind}`, chef, behind + 1]),
    ).flat();
    const arcs = [
      ...orders.map((count, dish) => [0, `d${dish}`, count, 0]),
      ...time.flatMap((row, dish) =>
        slots.map(([slot, chef, place]) => [`d${dish}`, slot, 1, place * row[chef]]),
      ),
      ...slots.map(([slot]) => [slot, 1, 1, 0]),
    ];
    return minCostFlow(arcs, sum(orders));
  },
  verify({ orders, time }, { chefs }) {
    const served = chefs.flatMap(({ dishes }) => dishes);
    assert.deepEqual(
      orders.map((_, dish) => served.filter((one) => one === dish + 1).length),
      orders,
    );
    assert.equal(new Set(chefs.map(({ chef }) => chef)).size, chefs.length);
    return sum(
      chefs.flatMap(({ chef, dishes }) => {
        let clock = 0;
        return dishes.map((dish) => (clock += time[dish - 1][chef - 1]));
      }),
    );
  },
};

export const jobs = {
  read(text) {
    const next = numbersOf(text);
    const [employees, products] = next(2);
    const [demand, skills] = [next(products), times(employees, () => next(products))];
    const tariffs = times(employees, () => {
      const [count] = next(1);
      const ends = [0, ...next(count), Infinity];
      return next(count + 1).map((cost, index) => ({ from: ends[index], to: ends[index + 1], cost }));
    });
    return { demand, skills, tariffs };
  },
  solve({ demand, skills, tariffs }) {
    const arcs = [
      ...tariffs.flatMap((tariff, employee) =>
        tariff.map(({ from, to, cost }) => [0, `e${employee}`, to - from, cost]),
      ),
      ...skills.flatMap((row, employee) =>
        row.map((can, product) => [`e${employee}`, `p${product}`, can ? Infinity : 0, 0]),
      ),
      ...demand.map((units, product) => [`p${product}`, 1, units, 0]),
    ];
    return minCostFlow(arcs, sum(demand));
  },
  verify({ demand, skills, tariffs }, plan) {
    const unitsBy = (key, number) =>
      sum(plan.jobs.filter((job) => job[key] === number + 1).map(({ units }) => units));
    assert(
      plan.jobs.every(({ employee, product, units }) => skills[employee - 1][product - 1] === 1 && units > 0),
    );
    assert.deepEqual(
      times(demand.length, (product) => unitsBy('product', product)),
      demand,
    );
    return sum(
      tariffs.flatMap((tariff, employee) => {
        const made = unitsBy('employee', employee);
        return tariff.map(({ from, to, cost }) => cost * Math.max(Math.min(made, to) - from, 0));
      }),
    );
  },
};

export const sales = {
  read(text) {
    const next = numbersOf(text);
    const [count] = next(1);
    return {
      demand: next(count),
      capacity: next(count),
      price: next(count),
      storage: next(count - 1),
      delay: next(count - 1),
    };
  },
  solve({ demand, capacity, price, storage, delay }) {
    const arcs = [
      ...demand.flatMap((units, q) => [
        [0, q + 2, capacity[q], price[q]],
        [q + 2, 1, units, 0],
      ]),
      ...storage.flatMap((fee, q) => [
        [q + 2, q + 3, Infinity, fee],
        [q + 3, q + 2, Infinity, delay[q]],
      ]),
    ];
    return minCostFlow(arcs, sum(demand));
  },
  verify({ demand, capacity, price, storage, delay }, { quarters }) {
    let stock = 0;
    let total = 0n;
    assert.equal(quarters.length, demand.length);
    quarters.forEach(({ made, stored, delayed }, q) => {
      stock += made - demand[q];
      assert(
        made >= 0 && made <= capacity[q] && stored - delayed === stock && Math.min(stored, delayed) === 0,
      );
      total +=
        BigInt(made) * BigInt(price[q]) +
        BigInt(stored) * BigInt(storage[q] ?? 0) +
        BigInt(delayed) * BigInt(delay[q] ?? 0);
    });
    assert.equal(stock, 0);
    return total;
  },
};
