import type { Random } from '../../../base/random.js';
import type { Evaluator } from '../incremental/evaluator.js';
import { RuleNodes } from '../incremental/rules.js';
import type { LabelPart } from '../parts/label-part.js';
import { LabelSearch } from './label-search.js';

/** Merits are scaled at random by up to this share, so that each restart breaks ties in its own way. */
const NOISE = 0.01;
/** Stands in for a cost or a use of 0, so that such items come first, and in the order of what they give. */
const TINY = 1e-30;

/** Items by their keys, greatest first. */
class Heap {
  readonly items: Int32Array;
  size = 0;

  constructor(private readonly keys: Float64Array) {
    this.items = new Int32Array(keys.length);
    keys.forEach((key, item) => key > 0 && (this.items[this.size++] = item));
    for (let place = this.size >> 1; place >= 0; place--) this.sink(place);
  }

  removeTop(): void {
    this.items[0] = this.items[--this.size];
    this.sink(0);
  }

  sink(place: number): void {
    const { items, keys, size } = this;
    const item = items[place];
    for (let child = 2 * place + 1; child < size; place = child, child = 2 * child + 1) {
      if (child + 1 < size && keys[items[child + 1]] > keys[items[child]]) child++;
      if (keys[items[child]] <= keys[item]) break;
      items[place] = items[child];
    }
    items[place] = item;
  }
}

/** Adds the item of greatest merit while any has some. Merits seldom rise, so only the leader's is worked out again. */
function addByMerit(size: number, meritOf: (item: number) => number, add: (item: number) => void): void {
  const merits = new Float64Array(size).map((_, item) => meritOf(item));
  const heap = new Heap(merits);
  while (heap.size > 0) {
    const item = heap.items[0];
    const merit = (merits[item] = meritOf(item));
    if (merit > 0) heap.sink(0);
    if (heap.items[0] !== item) continue;
    if (merit > 0) add(item);
    heap.removeTop();
  }
}

/**
 * Fills a subset, first by what each item mends for its cost, and then by what it gains for the slack that it uses.
 * Annealing takes long to find these ratios, since any item that fits is a gain. The evaluator's prices are spoilt.
 */
export function fillGreedily(
  evaluator: Evaluator,
  part: LabelPart,
  isChosen: Uint8Array,
  random: Random,
): void {
  const { rules, sign } = evaluator;
  const search = new LabelSearch(evaluator, part, isChosen, random);
  const noise = Float32Array.from(isChosen, () => 1 + NOISE * random.fraction());
  const limits = rules.filter((family) => family instanceof RuleNodes);
  for (const family of rules) family.price = 0;
  // Amounts in different units are compared as shares of their first size.
  for (const family of limits)
    family.values.forEach((amount, rule) => amount !== 0 && family.setWeight(rule, 1 / Math.abs(amount)));
  const last = { gain: 0, breach: 0, used: 0 };

  function tryAdding(item: number): void {
    for (const family of rules) family.tried = 0;
    for (const family of limits) family.used = 0;
    last.gain = isChosen[item] ? NaN : -sign * search.priceRelabel(item, 1);
    last.breach = last.used = 0;
    for (const { tried } of rules) last.breach += tried;
    for (const { used } of limits) last.used += used;
  }
  function mending(item: number): number {
    if (evaluator.isValid) return 0;
    tryAdding(item);
    return (noise[item] * -last.breach) / Math.max(-last.gain, TINY);
  }
  function gaining(item: number): number {
    tryAdding(item);
    return last.breach > 0 ? 0 : (noise[item] * last.gain) / Math.max(last.used, TINY);
  }
  function add(item: number): void {
    search.commit();
    isChosen[item] = 1;
  }
  addByMerit(part.size, mending, add);
  addByMerit(part.size, gaining, add);
}
