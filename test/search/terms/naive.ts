// The interface that a model is written against, done the plain way: all is counted at once, from the answer itself.
const range = (count) => Array.from({ length: count }, (_, index) => index);
const sumOf = (values) => values.reduce((sum, value) => sum + value, 0);

function labelsView(labels, groups) {
  const pairs = (edges) => ({
    couples: (Array.isArray(edges)
      ? edges
      : range(labels.length).flatMap((from) =>
          range(labels.length).map((to) => ({ from, to, weight: edges(from, to) })),
        )
    ).map(({ from, to, weight = 1 }) => [labels[from], labels[to], weight]),
  });
  const read = (item) => labels[item];
  return Object.assign(read, { pairs, grouping: { items: labels.length, groups, groupOf: read } });
}

function listsView(lists, size) {
  const listOf = (item) => lists.findIndex((list) => list.includes(item));
  const placeOf = (item) => lists[listOf(item)]?.indexOf(item) ?? -1;
  function linksOf(list, end) {
    const stops = end === undefined || list.length === 0 ? list : [end, ...list, end];
    return stops.slice(1).map((to, at) => [stops[at], to, 1]);
  }
  return {
    lists,
    grouping: { items: size, groups: lists.length, groupOf: listOf },
    listOf,
    placeOf,
    next: (item) => lists[listOf(item)]?.[placeOf(item) + 1] ?? -1,
    previous: (item) => lists[listOf(item)]?.[placeOf(item) - 1] ?? -1,
    first: (list) => lists[list][0] ?? -1,
    last: (list) => lists[list].at(-1) ?? -1,
    lengthOf: (list) => lists[list].length,
    items: (list) => lists[list],
    links: ({ end }) => ({ couples: lists.flatMap((list) => linksOf(list, end)) }),
  };
}

function viewOf({ kind, size, labelCount }, part) {
  if (kind === 'lists') return listsView(part, size);
  if (kind !== 'permutation') return labelsView(part, labelCount);
  return Object.assign(labelsView(part, size), listsView([Array.from(part)], size));
}

function membersOf(given) {
  if (typeof given === 'number') return [range(given)];
  if (Array.isArray(given)) return given;
  const { items, groups, groupOf } = given.grouping ?? given;
  return range(groups).map((group) => range(items).filter((item) => groupOf(item) === group));
}

function valuesOf(over, of) {
  if (over.couples) return over.couples.map(([one, other, weight]) => weight * of(one, other));
  const entries = typeof over === 'number' ? range(over) : over;
  return entries.map((entry, index) => Number(typeof of === 'function' ? of(entry, index) : of));
}

/** The objective, the names of the broken rules, and the values of each total and simulation. */
export function countNaively(shapes, declare, answer) {
  const found = { objective: 0, broken: [] as string[], totals: [] as number[][] };
  const add = (value) => void (found.objective += value);
  const rule = (name, breaches) => breaches.some(Boolean) && found.broken.push(name);
  const limited = (isBroken) => (name, over, amountOf, limit) => {
    const limits = valuesOf(over, limit);
    rule(
      name,
      valuesOf(over, amountOf).map((amount, at) => isBroken(amount, limits[at])),
    );
  };
  const extreme = (pick, values, ifEmpty = 0) => (values.length > 0 ? pick(...values) : ifEmpty);
  function readerOf(values) {
    found.totals.push(values);
    return (index = 0) => values[index];
  }
  const total = (reduce) => (groups, valueOf, ifEmpty?) =>
    readerOf(
      membersOf(groups).map((items, group) =>
        reduce(
          items.map((item) => valueOf(item, group)),
          ifEmpty,
        ),
      ),
    );
  const model = {
    add: (_, over, of) => add(sumOf(valuesOf(over, of))),
    addGreatest: (_, over, of) => add(extreme(Math.max, valuesOf(over, of))),
    addLeast: (_, over, of) => add(extreme(Math.min, valuesOf(over, of))),
    addCount(_, over, of, weight = 1) {
      const weights = valuesOf(over, weight);
      valuesOf(over, of).forEach((amount, at) => amount > 0 && add(weights[at]));
    },
    require: (name, over, holds) =>
      rule(
        name,
        valuesOf(over, (one, other) => !holds(one, other)),
      ),
    atMost: limited((amount, limit) => amount > limit),
    atLeast: limited((amount, limit) => amount < limit),
    exactly: limited((amount, limit) => amount !== limit),
    sum: total(sumOf),
    count: (groups) => readerOf(membersOf(groups).map(({ length }) => length)),
    greatest: total((values, ifEmpty) => extreme(Math.max, values, ifEmpty)),
    least: total((values, ifEmpty) => extreme(Math.min, values, ifEmpty)),
    simulate({ lists, grouping }, start, step) {
      const results = new Array(grouping.items).fill(0);
      lists.forEach((items, list) => {
        const state = start(list);
        for (const item of items) results[item] = step(state, item, list);
      });
      return readerOf(results);
    },
  };
  const views = Object.entries(shapes).map(([name, shape]) => [name, viewOf(shape, answer[name])]);
  declare(Object.fromEntries(views), model);
  return found;
}
