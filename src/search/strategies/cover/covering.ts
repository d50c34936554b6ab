// A model is a covering if each item has a cost of its own, and each rule needs some number of the items that it names.
// That is found by trying each item alone, so it does not matter how the rules are written.
import { sumBy } from '../../../base/collections.js';
import { IndexSet } from '../../../base/index-set.js';
import { life } from '../../../base/life.js';
import { perInstance } from '../../../base/per-instance.js';
import { Random } from '../../../base/random.js';
import { identity } from '../../shapes/order.js';
import { Evaluator } from '../../terms/incremental/evaluator.js';
import { RuleNodes } from '../../terms/incremental/rules.js';
import { LabelPart } from '../../terms/parts/label-part.js';
import { ModelError } from '../../terms/statement/families.js';
import type { Statement } from '../../terms/statement/statement.js';

/** Where costs have fractions, two that differ by this share of all costs together count as equal. */
const ROUNDING = 1e-10;

/** Each item's rules, or each rule's items. Those of one lie from `starts[one]` up to `starts[one + 1]`. */
interface Incidence {
  starts: Int32Array;
  others: Int32Array;
}

export interface Covering {
  /** By item. None is under 0. */
  costs: Float64Array;
  /** The cost of choosing nothing. */
  constant: number;
  /** A smaller difference in cost is only rounding. */
  rounding: number;
  /** By rule: how many of its items must be chosen. */
  needs: Float64Array;
  byItem: Incidence;
  byRule: Incidence;
}

/** One subset of any size, with sums for its objective, and rules that may ask for more but not for less. */
export function mayBeCovering({ parts, families }: Statement): boolean {
  const [{ shape }] = parts;
  return (
    parts.length === 1 &&
    shape.kind === 'subset' &&
    shape.canFlip &&
    !shape.namesMoves &&
    families.some(({ kind }) => kind === 'rule') &&
    families.every((one) =>
      one.kind === 'rule' ? (one.side ?? -1) === -1 : ['sum', 'total'].includes(one.kind),
    )
  );
}

function transposed({ starts, others }: Incidence, count: number): Incidence {
  const result = { starts: new Int32Array(count + 1), others: others.slice() };
  for (const other of others) result.starts[other]++;
  for (let other = 0; other < count; other++) result.starts[other + 1] += result.starts[other];
  for (let one = starts.length - 2; one >= 0; one--) {
    for (let at = starts[one]; at < starts[one + 1]; at++) result.others[--result.starts[others[at]]] = one;
  }
  return result;
}

/** A model's subset, at first empty, which tells by how much each rule is broken. All rules are numbered in one row. */
class Trial {
  readonly breaches: Float64Array;
  /** The rules whose breach the last change has altered. */
  readonly changed: IndexSet;
  private readonly evaluator: Evaluator;
  private readonly rules: RuleNodes[];

  constructor(
    statement: Statement,
    private readonly part: LabelPart,
  ) {
    const nothing = statement.assemble(() => new Uint8Array(part.size));
    this.evaluator = new Evaluator(statement, nothing, new Map());
    this.rules = this.evaluator.rules.filter((family) => family instanceof RuleNodes);
    this.breaches = new Float64Array(sumBy(this.rules, ({ family }) => family.size));
    this.changed = new IndexSet(this.breaches.length);
    this.noteChanges();
  }

  get cost(): number {
    return this.evaluator.sign * this.evaluator.objective;
  }

  set(item: number, flag: number): void {
    this.evaluator.write(this.part.labels.block.base + item, flag);
    for (const family of this.rules) family.updated = 0;
    this.evaluator.commit();
    this.noteChanges();
    life.show();
  }

  private noteChanges(): void {
    const { breaches, changed } = this;
    let first = 0;
    changed.clear();
    for (const { dirty, updated, values, family } of this.rules) {
      for (let at = 0; at < updated; at++) {
        const breach = Math.max(values[dirty[at]], 0);
        if (breach !== breaches[first + dirty[at]]) changed.add(first + dirty[at]);
        breaches[first + dirty[at]] = breach;
      }
      first += family.size;
    }
  }
}

/** What each item costs and which rules it bears on, if nothing else is chosen. Undefined if one gains, or counts as more than 1. */
function measured(trial: Trial, size: number): Covering | undefined {
  const { breaches, changed, cost: constant } = trial;
  const [needs, costs, starts] = [breaches.slice(), new Float64Array(size), new Int32Array(size + 1)];
  const rules: number[] = [];
  for (let item = 0; item < size; item++) {
    trial.set(item, 1);
    costs[item] = trial.cost - constant;
    if (costs[item] < 0) return undefined;
    for (const rule of changed.members.subarray(0, changed.size)) {
      if (needs[rule] - breaches[rule] !== 1) return undefined;
      rules.push(rule);
    }
    starts[item + 1] = rules.length;
    trial.set(item, 0);
  }
  const byItem = { starts, others: Int32Array.from(rules) };
  const scale = costs.reduce((sum, cost) => sum + cost, Math.abs(constant));
  const rounding = Number.isSafeInteger(scale) && costs.every(Number.isInteger) ? 0 : ROUNDING * scale;
  return { costs, constant, rounding, needs, byItem, byRule: transposed(byItem, needs.length) };
}

/** Chooses all items, one after another. Each must add what it did alone, and in the end no rule may be broken. */
function addsUp(trial: Trial, { costs, constant, rounding, needs, byItem }: Covering): boolean {
  const { breaches, changed } = trial;
  const lacks = needs.slice();
  const isAsExpected = (rule: number): boolean => breaches[rule] === Math.max(lacks[rule], 0);
  let cost = constant;
  for (const item of new Random('covering').shuffle(identity(costs.length))) {
    const own = byItem.others.subarray(byItem.starts[item], byItem.starts[item + 1]);
    for (const rule of own) lacks[rule]--;
    trial.set(item, 1);
    const touched = [own, changed.members.subarray(0, changed.size)];
    if (
      Math.abs(trial.cost - (cost += costs[item])) > rounding ||
      !touched.every((rules) => rules.every(isAsExpected))
    )
      return false;
  }
  return lacks.every((lack) => lack <= 0);
}

/** Undefined unless the model is one. It must pass `mayBeCovering`. */
export const coveringOf = perInstance((statement: Statement): Covering | undefined => {
  const [part] = statement.parts;
  if (!(part instanceof LabelPart)) return undefined;
  try {
    const trial = new Trial(statement, part);
    const covering = measured(trial, part.size);
    return covering?.needs.every(Number.isInteger) && addsUp(trial, covering) ? covering : undefined;
  } catch (error) {
    // A term need not allow for answers that no walk would reach. If its mistake is real, annealing meets it too.
    if (error instanceof ModelError) return undefined;
    throw error;
  }
});
