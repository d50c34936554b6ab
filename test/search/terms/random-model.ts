// Random models. Whatever a rule or a count may read is in quarters, so that no rounding decides it.
import type { Random } from '../../../src/base/random.js';
import { labels } from '../../../src/search/shapes/labels.js';
import { lists } from '../../../src/search/shapes/lists/lists.js';
import { permutation } from '../../../src/search/shapes/permutation.js';
import { subset } from '../../../src/search/shapes/subset.js';

/** A pure function of its numbers that looks random. */
function hash(...numbers) {
  let bits = 17;
  for (const number of numbers) {
    bits = Math.imul(bits ^ (4 * number), 0x9e3779b1);
    bits ^= bits >>> 15;
  }
  return bits >>> 1;
}

const AMOUNTS = [0, 0, 0, 1, 1, 2, -1, 0.25, 2.5, -0.75];
const amountOf = (bits) => AMOUNTS[bits % AMOUNTS.length];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function randomShape(random: Random) {
  const size = random.pick([0, 1, 2, 3, 5, 6, 8, 11, 20]);
  const count = random.pick([1, 2, 2, 3, 7, 7]);
  const counts = () => times(count, (label) => Math.ceil((size - label) / count) + 0);
  return random.pick([
    () => labels(size, count),
    () => labels(size, count, { fixed: (item) => (item % 3 === 0 ? item % count : -1) }),
    () => labels(size, count, { counts }),
    () => labels(size, (item) => 1 + (item % count)),
    () => subset(size),
    () => subset(size, { count: size >> 1 }),
    () => permutation(size),
    () => permutation(size),
    () => lists(size, count),
    () => lists(size, count, { canLeaveOut: count > 2, neighbours: () => times(size, Number) }),
    () => lists(size, count, { canLeaveOut: true }),
    () => lists(size, count - 1, { canLeaveOut: true }),
  ])();
}

/** What a term may read of a part. */
function sourcesOf({ kind, size, listCount = 1 }, view) {
  const own = kind === 'lists' ? [] : [{ size, read: view }];
  if (kind === 'labels' || kind === 'subset') return own;
  return [
    ...own,
    ...['listOf', 'placeOf', 'next', 'previous'].map((name) => ({ size, read: view[name] })),
    ...['first', 'last', 'lengthOf'].map((name) => ({ size: listCount, read: view[name] })),
    { size: listCount, read: (list) => hash(...view.items(list)) % 5 },
  ];
}

/** Makes the same declarations for the same seed, whichever model it is given. */
function declareAll(seed, shapes, views, model) {
  let draws = 0;
  const below = (limit) => hash(seed, draws++) % limit;
  const pick = (options) => options[below(options.length)];
  const parts = Object.keys(shapes).map((name) => ({ ...shapes[name], view: views[name] }));
  const sources = parts.flatMap((part) => sourcesOf(part, part.view));
  const someSource = () => (below(2) === 0 ? sources.at(-1) : pick(sources));
  const readAt = ({ size, read }, bits) => (size > 0 ? read(bits % size) : 0);

  /** A function that hashes its arguments with some reads. The answer may decide what it reads, and when it stops. */
  function reading(count = 1 + below(5)) {
    const salt = below(1000);
    const only = below(2) === 0 && someSource();
    const reads = times(count, () => only || someSource());
    const [isLed, stops] = [below(3) === 0, pick([0, 0, 2, 9])];
    return (...given) => {
      let bits = hash(salt, ...given);
      for (const [at, source] of reads.entries()) {
        bits = hash(bits, readAt(source, isLed ? bits : hash(salt, at, ...given)));
        if (stops > 0 && bits % stops !== 1) break;
      }
      return bits;
    };
  }
  /** Functions of a node, of the first of a term's arguments alone. */
  const ofNode =
    (valueOf, bitsOf = reading()) =>
    (node) =>
      valueOf(bitsOf(node));
  const domain = (size = pick([0, 1, 2, 4, 9])) => (below(2) === 0 ? size : times(size, (node) => 3 * node));
  const constant = (value) => (below(2) === 0 ? value : (entry) => value + (entry % 3));

  function pairsOf({ size, view }) {
    const weights = pick([[undefined], [1, 2, 0], [1, 1.5], [0.1, 0.7, -1.3, 1]]);
    const [salt, hasLoops] = [below(1000), below(3) === 0];
    const weightOf = (from, to) =>
      from === to && !hasLoops ? 0 : weights[hash(salt, from, to) % weights.length];
    if (below(4) === 0) return view.pairs((from, to) => weightOf(from, to) ?? 1);
    const edges = times(size * below(4), () => ({ from: below(size), to: below(size) }));
    return view.pairs(edges.map((edge) => ({ ...edge, weight: weightOf(edge.from, edge.to) })));
  }

  function overCouples(declare, valueOf) {
    const part = pick(parts);
    const isLinks = part.kind === 'lists' || (part.kind === 'permutation' && below(2) === 0);
    const isDirected = below(2) === 0;
    const couples = isLinks ? part.view.links({ isDirected, end: pick([undefined, 99]) }) : pairsOf(part);
    const plain = [(one, other) => (one === other ? 6 : 1), (one, other) => (one < other ? 6 : 1)];
    const bitsOf = below(3) === 0 ? pick(plain) : reading(pick([0, 0, 0, 2]));
    declare(couples, (one, other) =>
      valueOf(isDirected || one < other ? bitsOf(one, other) : bitsOf(other, one)),
    );
  }

  function total(kind) {
    const [size, count, part] = [below(9), 1 + below(4), pick(parts)];
    const [groups, groupCount] = pick([
      () => [size, 1],
      () => [times(count, () => times(below(6), () => below(7))), count],
      () => [part.view, part.kind === 'permutation' ? 1 : (part.listCount ?? part.labelCount)],
      () => [{ items: size, groups: count, groupOf: ofNode((bits) => (bits % (count + 1)) - 1) }, count],
    ])();
    const bitsOf = reading(below(3));
    const valueOf = (item, group) => amountOf(bitsOf(item, group));
    sources.push({ size: groupCount, read: model[kind](groups, valueOf, pick([undefined, -3])) });
  }

  function simulation() {
    const part = pick(parts);
    if (part.kind !== 'lists' && part.kind !== 'permutation') return;
    const [width, bitsOf] = [pick([1, 1, 6, 20]), reading(below(3))];
    // The state soon forgets, so that a rerun may stop early.
    function step(state, item, list) {
      const bits = bitsOf(item, list);
      state.load = bits % 4 === 0 ? 0 : (state.load + state.slots[item % width] + bits) % 3;
      state.slots[bits % width] = state.load;
      return state.load / 2;
    }
    const start = (list) => ({ load: list % 2, slots: new Int32Array(width) });
    sources.push({ size: part.size, read: model.simulate(part.view, start, step) });
  }

  const inTenths = (bits) => amountOf(bits) + (bits % 7) / 10;
  const holds = (bits) => bits % 6 !== 0;

  /** Of a subset, it is a polynomial, and of degree 3 for some nodes. */
  function product(name) {
    const source = pick(parts.flatMap((part) => sourcesOf(part, part.view).slice(0, 1)));
    const factors = 2 + below(2);
    const termOf = (node) => times(factors, (at) => readAt(source, node + at)).reduce((a, b) => a * b, 0.3);
    model.add(name, domain(), termOf);
  }

  /** It makes its second read only for some answers, so that may first be met in the middle of a walk. */
  function gated(name) {
    const [gate, source, salt] = [pick(sources), pick(sources), below(1000)];
    const isOpen = () => hash(salt, readAt(gate, salt)) % 2 === 0;
    model.add(name, 9, (node) => (isOpen() ? (node + 1) * readAt(source, node) : 0));
  }

  const declarations = [
    (name) => model.add(name, domain(), ofNode(inTenths)),
    (name) => model.add(name, domain(), ofNode(pick([inTenths, holds]), reading(2))),
    (name) => overCouples((couples, of) => model.add(name, couples, of), pick([inTenths, holds])),
    (name) => overCouples((couples, of) => model.add(name, couples, of), amountOf),
    (name) => overCouples((couples, of) => model.require(name, couples, of), holds),
    (name) => model[pick(['addGreatest', 'addLeast'])](name, domain(), ofNode(inTenths)),
    (name) => model.addCount(name, domain(), ofNode(amountOf), constant(pick([1, -1.5]))),
    (name) => model.require(name, domain(), ofNode(holds)),
    (name) => model[pick(['atMost', 'atLeast', 'exactly'])](name, domain(2), ofNode(amountOf), constant(0)),
    () => total(pick(['sum', 'count'])),
    () => total(pick(['sum', 'greatest', 'least'])),
    () => total(pick(['greatest', 'least'])),
    simulation,
    simulation,
    product,
    gated,
    gated,
  ];
  // Tables of pairs take other paths when a model has nothing else.
  const allowed = below(4) === 0 ? declarations.slice(2, 5) : declarations;
  times(pick([1, 2, 4, 7, 10]), (index) => pick(allowed)(`family ${index}`));
}

export function randomModel(random: Random) {
  const names = ['a', 'b', 'c'].slice(0, random.pick([1, 1, 2, 3]));
  const shapes = Object.fromEntries(names.map((name) => [name, randomShape(random)]));
  const seed = random.below(1e8);
  return { shapes, declare: (views, model) => declareAll(seed, shapes, views, model) };
}
