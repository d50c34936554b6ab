// Tabu search over broken rules (Hertz and de Werra, 1987), with the tenure of Galinier and Hao (1999).
import { IndexSet } from '../../base/index-set.js';
import type { Random } from '../../base/random.js';
import type { Labelling } from '../shapes/labelling.js';
import { statementOf, tablesFor } from '../terms/landscape.js';
import { PairRules } from '../terms/pairs/pair-rules.js';
import { PairDomain } from '../terms/statement/domains.js';
import type { Statement } from '../terms/statement/statement.js';
import type { Search, Strategy } from './strategy.js';

/** An item may not take back a label for this many steps: up to `spread` at random, and some for each item in a broken rule. */
const TENURE = { spread: 10, perItem: 0.6 };
/** Steps between two looks at the budget. Of the answers found in between, only the last is handed in. */
const BATCH = 500;
/** A label may be one that cannot be spared, so after this many steps another is closed. Each wait is `growth` times the last. */
const PATIENCE = { first: 2000, growth: 1.5 };
/** It keeps a number for each item and label. */
const MOST_CHOICES = 2 ** 24;

/** Mends a labelling's broken rules by relabelling the items in them, with only the labels that are open. */
class Repair {
  /** Items looked at since this was last set to 0. */
  tries = 0;
  /** The labels that items may take. */
  private readonly open: IndexSet;
  private readonly suspects: IndexSet;
  private readonly changes: Float64Array;
  /** For each item and label, the step from which it is allowed again. */
  private readonly allowedFrom: Float64Array;
  private step = 0;
  private leastBreach = Infinity;
  private lastValid: Int32Array | undefined;
  private patience = PATIENCE.first;
  private givesUpAt = Infinity;

  constructor(
    readonly labels: Int32Array,
    private readonly labelling: Labelling,
    private readonly families: PairRules[],
    private readonly random: Random,
  ) {
    const { size, largestLimit } = labelling;
    this.open = new IndexSet(largestLimit);
    for (let label = 0; label < largestLimit; label++) this.open.add(label);
    this.suspects = new IndexSet(size);
    this.changes = new Float64Array(largestLimit);
    this.allowedFrom = new Float64Array(size * largestLimit);
  }

  get isValid(): boolean {
    return this.families.every(({ broken }) => broken.size === 0);
  }

  /** To be called when no rule is broken. False if every label in use is needed by some item. */
  tighten(): boolean {
    this.lastValid = this.labels.slice();
    this.patience = PATIENCE.first;
    return this.closeLabel(true);
  }

  /** Closes the unused labels, and the rarest of the others or any. */
  private closeLabel(isRarest: boolean): boolean {
    const { labels, labelling, open, random } = this;
    const counts = new Float64Array(labelling.largestLimit);
    labels.forEach((label) => counts[label]++);
    counts.forEach((count, label) => open.set(label, count > 0));
    const [lowest, second] = open.members.slice(0, open.size).sort();
    labels.forEach((label, item) => {
      const hasOther =
        labelling.isFree(item) && (label === lowest ? second : lowest) < labelling.limits[item];
      if (!hasOther) counts[label] = Infinity;
    });
    const spare = random.shuffle(
      [...open.members.subarray(0, open.size)].filter((label) => counts[label] < Infinity),
    );
    if (isRarest) spare.sort((one, other) => counts[one] - counts[other]);
    if (spare.length === 0) return false;
    open.delete(spare[0]);
    this.givesUpAt = this.step + this.patience;
    labels.forEach((_, item) => {
      while (!open.has(labels[item])) this.relabelIfAllowed(item, open.pick(random));
    });
    this.leastBreach = Infinity;
    return true;
  }

  /** Makes the best change that is not barred, even one for the worse. A barred one is made if it sets a record. */
  takeStep(): void {
    const { labels, open, suspects, changes, allowedFrom, families, random } = this;
    const { limits, largestLimit } = this.labelling;
    if (this.step >= this.givesUpAt) this.closeAnother();
    const record = this.leastBreach - this.findSuspects();
    const step = ++this.step;
    let least = Infinity;
    let ties = 0;
    let chosen = -1;
    for (let at = 0; at < suspects.size; at++) {
      const item = suspects.members[at];
      for (let index = 0; index < families.length; index++)
        families[index].priceAll(item, open, changes, index > 0);
      for (let place = 0; place < open.size; place++) {
        const change = changes[place];
        if (change > least) continue;
        const label = open.members[place];
        const choice = item * largestLimit + label;
        if (
          label === labels[item] ||
          label >= limits[item] ||
          (allowedFrom[choice] > step && change >= record)
        )
          continue;
        if (change < least) ties = 0;
        least = change;
        if (random.below(++ties) === 0) chosen = choice;
      }
    }
    this.tries += suspects.size + 1;
    if (chosen < 0) return;
    const item = Math.floor(chosen / largestLimit);
    const tenure = 1 + random.below(TENURE.spread) + TENURE.perItem * suspects.size;
    allowedFrom[item * largestLimit + labels[item]] = step + tenure;
    this.relabelIfAllowed(item, chosen % largestLimit);
  }

  private closeAnother(): void {
    this.lastValid?.forEach(
      (label, item) => label === this.labels[item] || this.relabelIfAllowed(item, label),
    );
    this.patience *= PATIENCE.growth;
    this.closeLabel(false);
  }

  /** Lists the free items of the broken rules, and returns by how much those are broken. */
  private findSuspects(): number {
    const { suspects, labelling } = this;
    suspects.clear();
    let sum = 0;
    for (const { broken, owners, table, breach } of this.families) {
      sum += breach;
      for (let at = 0; at < broken.size; at++) {
        const [one, other] = [owners[broken.members[at]], table.graph.others[broken.members[at]]];
        if (labelling.isFree(one)) suspects.add(one);
        if (labelling.isFree(other)) suspects.add(other);
      }
    }
    this.leastBreach = Math.min(this.leastBreach, sum);
    return sum;
  }

  private relabelIfAllowed(item: number, label: number): void {
    if (label >= this.labelling.limits[item]) return;
    for (const rules of this.families) rules.relabel(item, label);
    this.labels[item] = label;
  }
}

/** The answer's labels, if the model asks only for few of them in use, under rules between pairs of items. */
function labellingOf({ parts, families, sign }: Statement): Labelling | undefined {
  const [{ shape }] = parts;
  if (parts.length > 1 || shape.kind !== 'labels') return undefined;
  const { labelling } = shape;
  const fits = families.every((family) => {
    if (family.kind === 'total') return family.groupedBy !== undefined;
    if (family.kind === 'rule') return family.domain instanceof PairDomain;
    return family.kind === 'count' && family.weights?.every((weight) => sign * weight > 0);
  });
  const isSmall = labelling.size * labelling.largestLimit <= MOST_CHOICES;
  const hasRules = families.some(({ kind }) => kind === 'rule');
  return fits && hasRules && isSmall && !labelling.keepsCounts ? labelling : undefined;
}

function repairOf({ landscape, best, random }: Search<Int32Array>): Repair | undefined {
  const statement = statementOf(landscape);
  const labelling = statement && labellingOf(statement);
  if (!statement || !labelling) return undefined;
  const [labels] = statement.split(landscape.copy(best.state)) as Int32Array[];
  const tables = [...tablesFor(statement, best.state).values()];
  if (tables.length < statement.families.filter(({ kind }) => kind === 'rule').length) return undefined;
  const families = tables.map((table) => new PairRules(table, labels.slice()));
  return new Repair(labels, labelling, families, random);
}

function run({ landscape, budget, best }: Search<Int32Array>, repair: Repair): void {
  budget.endSetUp();
  for (let canGoOn = true; canGoOn && !budget.isSpent && !best.isOptimal;) {
    let found: Int32Array | undefined;
    for (let left = BATCH; left > 0 && canGoOn; left--) {
      if (!repair.isValid) repair.takeStep();
      else {
        found = repair.labels.slice();
        canGoOn = repair.tighten();
      }
    }
    if (found) best.consider(statementOf(landscape)?.assemble(() => found) as Int32Array, -Infinity);
    budget.spend(repair.tries);
    repair.tries = 0;
  }
}

/** Each time that no rule is broken, it takes one label away, and mends the rules that this breaks. */
export const tabu: Strategy = {
  name: 'tabu',
  suits: ({ statement }) => statement !== undefined && labellingOf(statement) !== undefined,
  run(given) {
    const search = given as unknown as Search<Int32Array>;
    const repair = repairOf(search);
    if (repair) run(search, repair);
    return { isUnsuited: !repair };
  },
};
