import { sumBy } from '../../../base/collections.js';
import { DenseTerms, isDense } from '../pairs/dense-terms.js';
import { PairTerms } from '../pairs/pair-terms.js';
import { PairRules } from '../pairs/pair-rules.js';
import type { PairTable } from '../pairs/table.js';
import { blame, type Family, impurity } from '../statement/families.js';
import { Frame } from '../statement/frame.js';
import type { Statement } from '../statement/statement.js';
import type { Objective, Rules } from './accounts.js';
import { Dependencies } from './dependencies.js';
import type { Host, Nodes } from './nodes.js';
import { CountNodes, ExtremeNodes, SumNodes } from './objectives.js';
import { RuleNodes } from './rules.js';
import { SimulationNodes } from './simulation.js';
import { ExtremeTotalNodes, SumTotalNodes } from './totals.js';

const FIRST_LOG_LENGTH = 256;
const DIRTY = 0;

/**
 * Keeps a statement's terms and totals true for one answer. A change is written into the cells, and then either priced,
 * which takes it back, or committed. Only the nodes that read a changed cell are evaluated.
 */
export class Evaluator extends Frame implements Host {
  readonly sign: number;
  readonly layers: Nodes[] = [];
  readonly pairs: PairTerms[] = [];
  readonly objectives: Objective[] = [];
  readonly rules: Rules[] = [];
  readonly dependencies: Dependencies;
  /** A try that rises by more than this is sure to be refused, so its price need not be exact. */
  ceiling = Infinity;
  /** The layers from here on bear only on rules. */
  private readonly firstForRules: number;
  /** For each node, one more than its layer's index; or DIRTY while it is queued. */
  private readonly marks: Uint16Array;
  /** Each layer queues its dirty nodes from its `first` up to its entry in `queueEnds`. */
  private readonly queue: Int32Array;
  private readonly queueEnds: Int32Array;
  /** Each changed cell, followed by its old value. */
  private log = new Float64Array(FIRST_LOG_LENGTH);
  private logged = 0;

  /** The families that have `tables` are kept by those, and not as nodes. */
  constructor(statement: Statement, answer: unknown, tables: Map<Family, PairTable>) {
    super(statement, answer);
    this.sign = statement.sign;
    const untabled = statement.families.filter((family) => !tables.has(family));
    const nodeCount = sumBy(untabled, ({ size }) => size);
    this.dependencies = new Dependencies(nodeCount, this.values.length);
    this.marks = new Uint16Array(nodeCount);
    this.queue = new Int32Array(nodeCount);
    this.queueEnds = new Int32Array(untabled.length);
    for (const family of untabled) this.addLayer(family);
    for (const table of tables.values()) this.addPairs(table, statement.split(answer));
    this.firstForRules = this.layers.findLastIndex((layer) => 'guide' in layer) + 1;
    this.markAll();
    this.commit();
    this.dependencies.complete();
  }

  get objective(): number {
    let sum = 0;
    for (const { value } of this.objectives) sum += value;
    return sum;
  }

  get isValid(): boolean {
    for (const { broken } of this.rules) if (broken.size > 0) return false;
    return true;
  }

  get hasChanges(): boolean {
    return this.logged > 0;
  }

  /** What the search follows, without the prices of broken rules. */
  guide(): number {
    return sumBy(this.objectives, (objective) => objective.guide());
  }

  /** What the broken rules cost, which is the most that a change can gain from rules. */
  get penalty(): number {
    let sum = 0;
    for (const { price, breach } of this.rules) sum += price * breach;
    return sum;
  }

  /** Whether a change that adds this much through tables is sure to be refused, whatever the nodes say. */
  isHopeless(rise: number): boolean {
    return this.firstForRules === 0 && rise - this.penalty > this.ceiling;
  }

  override write(cell: number, value: number): void {
    const { values, marks } = this;
    if (values[cell] === value) return;
    if (this.logged === this.log.length) this.growLog();
    this.log[this.logged++] = cell;
    this.log[this.logged++] = values[cell];
    values[cell] = value;
    const { entries, starts, counts } = this.dependencies.readers;
    for (let at = starts[cell], end = at + counts[cell]; at < end; at++) {
      const node = entries[at];
      const mark = marks[node];
      if (mark === DIRTY) continue;
      marks[node] = DIRTY;
      this.queue[this.queueEnds[mark - 1]++] = node;
    }
  }

  /** What the written change would add to the cost, if it adds `known` through tables. The change is taken back. */
  price(known: number): number {
    const rise = this.propagate(known, false);
    const { values, log } = this;
    for (let at = this.logged - 2; at >= 0; at -= 2) values[log[at] | 0] = log[at + 1];
    this.logged = 0;
    return rise;
  }

  /** Keeps the written change, and learns what the nodes read now. Returns what they add to the cost. */
  commit(): number {
    const rise = this.propagate(0, true);
    this.logged = 0;
    return rise;
  }

  /** Evaluates everything again, and throws if a family's kept values are not what it gives now. */
  audit(): void {
    const check = (family: Family, differs: () => boolean): void => {
      if (this.within(family, differs)) throw impurity(family);
    };
    this.markAll();
    this.layers.forEach((layer, index) => check(layer.family, () => layer.differs(this.dequeue(index))));
    for (const pairs of this.pairs) check(pairs.family, () => pairs.differs());
  }

  private propagate(known: number, isKept: boolean): number {
    const { layers, queueEnds } = this;
    const { cells } = this.statement;
    this.enter();
    cells.isWatched = isKept;
    if (isKept) cells.listener = this.dependencies;
    let rise = known;
    let index = 0;
    try {
      for (; index < layers.length; index++) {
        const layer = layers[index];
        if (index === this.firstForRules && !isKept && rise - this.penalty > this.ceiling) {
          while (index < layers.length) this.dequeue(index++);
          return rise - this.penalty;
        }
        if (queueEnds[index] === layer.first) continue;
        if (isKept) cells.allow(layer.family);
        rise += layer.update(this.dequeue(index), isKept);
      }
    } catch (error) {
      throw blame(layers[index].family, error);
    } finally {
      cells.isWatched = true;
      cells.readable = -1;
      cells.listener = undefined;
    }
    return rise;
  }

  /** Turns a layer's queue into its own numbers of dirty nodes, and returns how many there are. */
  private dequeue(index: number): number {
    const { queue, marks } = this;
    const { first } = this.layers[index];
    const end = this.queueEnds[index];
    for (let at = first; at < end; at++) {
      marks[queue[at]] = index + 1;
      queue[at] -= first;
    }
    this.queueEnds[index] = first;
    return end - first;
  }

  private markAll(): void {
    this.marks.fill(DIRTY);
    for (let node = 0; node < this.queue.length; node++) this.queue[node] = node;
    this.layers.forEach(({ first, family }, index) => (this.queueEnds[index] = first + family.size));
  }

  private growLog(): void {
    const larger = new Float64Array(2 * this.log.length);
    larger.set(this.log);
    this.log = larger;
  }

  private addLayer(family: Family): void {
    const layer = this.nodesOf(family);
    const before = this.layers.at(-1);
    layer.first = before ? before.first + before.family.size : 0;
    layer.dirty = this.queue.subarray(layer.first, layer.first + family.size);
    this.layers.push(layer);
    if (layer instanceof RuleNodes) this.rules.push(layer);
    else if (layer instanceof SumNodes || layer instanceof CountNodes || layer instanceof ExtremeNodes)
      this.objectives.push(layer);
  }

  private nodesOf(family: Family): Nodes {
    switch (family.kind) {
      case 'sum':
        return new SumNodes(family, this);
      case 'count':
        return new CountNodes(family, this);
      case 'rule':
        return new RuleNodes(family, this);
      case 'total':
        return new (family.direction === 0 ? SumTotalNodes : ExtremeTotalNodes)(family, this);
      case 'simulation':
        return new SimulationNodes(family, this);
      default:
        return new ExtremeNodes(family, this);
    }
  }

  private addPairs(table: PairTable, answers: unknown[]): void {
    const labels = Int32Array.from(answers[this.statement.parts.indexOf(table.part)] as ArrayLike<number>);
    const pairs =
      table.family.kind === 'rule'
        ? new PairRules(table, labels)
        : new (isDense(table) ? DenseTerms : PairTerms)(table, labels, this.sign);
    this.pairs.push(pairs);
    if (pairs instanceof PairRules) this.rules.push(pairs);
    else this.objectives.push(pairs);
  }
}
