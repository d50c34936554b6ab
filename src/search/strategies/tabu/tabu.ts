import type { Labelling } from '../../shapes/labelling.js';
import { identity } from '../../shapes/order.js';
import { statementOf, tablesFor } from '../../terms/landscape.js';
import type { PairTable } from '../../terms/pairs/table.js';
import { PairDomain } from '../../terms/statement/domains.js';
import type { Statement } from '../../terms/statement/statement.js';
import { type Member, mergePools, Pool, type SavedPool } from '../pool.js';
import type { Outcome, Search, Strategy } from '../strategy.js';
import { Conflicts } from './conflicts.js';
import { Repair } from './repair.js';
import { atRandom, crossed, oneFewer, within } from './starts.js';

/** Steps between two looks at the budget. */
const BATCH = 500;
/** A repair gives up after this many steps for each item. That is `growth` times more whenever the pool has grown alike. */
const PATIENCE = { first: 16, growth: 1.2 };
const POOL_SIZE = 4;
/** Two parents are alike if their child has under this share of its items left over. */
const ALIKE = 0.01;
const MOST_COLUMNS_PER_LABEL = 1.1;
/** It keeps a number for each item and label. */
const MOST_CHOICES = 2 ** 24;

interface Memory {
  /** Labellings with fewer labels than the best answer, which break rules. */
  pool?: SavedPool;
  patience: number;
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

function labelsIn(labels: Int32Array): number[] {
  return [...new Set(labels)];
}

/** One slice. Each valid labelling sets the aim of one label fewer. */
class Descent<State> {
  /** The last valid labelling or, while there is none, the first. */
  private last: Int32Array;
  private isValid: boolean;
  private patience: number;
  private readonly pool: Pool<Int32Array>;
  private repair: Repair | undefined;

  constructor(
    private readonly search: Search<State>,
    private readonly statement: Statement,
    private readonly labelling: Labelling,
    private readonly tables: PairTable[],
    memory: Memory | undefined,
  ) {
    const { landscape, best } = search;
    this.last = labelsOf(statement, best.state);
    this.isValid = best.isValid;
    this.patience = memory?.patience ?? PATIENCE.first;
    const format = {
      write: (labels: Int32Array) => landscape.write(this.stateOf(labels)),
      read(text: string): Int32Array | undefined {
        const state = landscape.read(text);
        return state === undefined ? undefined : labelsOf(statement, state);
      },
    };
    const most = this.isValid ? labelsIn(this.last).length - 1 : Infinity;
    this.pool = new Pool(format, memory?.pool, POOL_SIZE, (labels) =>
      labelsIn(labels).length <= most ? this.repairFrom(labels, labelsIn(labels)).result.cost : NaN,
    );
  }

  run(): Memory {
    const { budget, best } = this.search;
    budget.endSetUp();
    while (!budget.isSpent && !best.isOptimal) {
      const open = this.openLabels();
      if (!open) break;
      const { state, cost } = this.repaired(this.nextStart(open), open);
      if (cost > 0) this.pool.add(state, cost);
      else this.aimBelow(state);
    }
    best.consider(this.stateOf(this.last), -Infinity);
    return { pool: this.pool.changes, patience: this.patience };
  }

  /** The rarest label is closed first. It may be one that cannot be spared, so later repairs close any. */
  private openLabels(): number[] | undefined {
    const { labelling, last, pool, search } = this;
    return this.isValid
      ? oneFewer(last, pool.members.length === 0, labelling, search.random)
      : [...identity(labelling.largestLimit)];
  }

  private nextStart(open: number[]): Int32Array {
    const { pool, labelling, last } = this;
    const { random } = this.search;
    if (pool.members.length === 0) return within(open, last, labelling, random);
    if (pool.members.length < POOL_SIZE) return atRandom(open, labelling, random);
    const parents = pool.parents(random);
    const { child, unplaced } = crossed(
      parents.map(({ state }) => state),
      open,
    );
    pool.drop(parents[0].cost > parents[1].cost ? parents[0] : parents[1]);
    const isAlike = unplaced < ALIKE * child.length;
    if (isAlike) this.patience *= PATIENCE.growth;
    return isAlike ? atRandom(open, labelling, random) : within(open, child, labelling, random);
  }

  private repaired(start: Int32Array, open: number[]): Member<Int32Array> {
    const { labelling } = this;
    const { budget } = this.search;
    const repair = this.repairFrom(start, open);
    const { conflicts } = repair;
    for (
      let left = this.patience * labelling.size;
      left > 0 && conflicts.breach > 0 && !budget.isSpent;
      left -= BATCH
    ) {
      for (let step = 0; step < BATCH && conflicts.breach > 0; step++) repair.takeStep();
      budget.spend(repair.tries);
      repair.tries = 0;
    }
    return repair.result;
  }

  /** The last one is used again if its table has a column for each open label, and few others. */
  private repairFrom(labels: Int32Array, open: number[]): Repair {
    const fits = ({ conflicts: { labelAt, columnOf } }: Repair): boolean =>
      labelAt.length <= MOST_COLUMNS_PER_LABEL * open.length + 1 &&
      open.every((label) => columnOf[label] >= 0);
    if (!this.repair || !fits(this.repair)) {
      const conflicts = new Conflicts(this.tables, Int32Array.from(new Set([...open, ...this.last])), labels);
      this.repair = new Repair(conflicts, this.labelling, this.search.random);
    }
    this.repair.start(labels, open);
    return this.repair;
  }

  private aimBelow(labels: Int32Array): void {
    const { budget, best } = this.search;
    this.last = labels;
    this.isValid = true;
    this.patience = PATIENCE.first;
    this.pool.clear();
    budget.spend(labels.length);
    if (best.isCopyDue) best.consider(this.stateOf(labels), -Infinity);
  }

  private stateOf(labels: Int32Array): State {
    return this.statement.assemble(() => labels) as State;
  }
}

function labelsOf(statement: Statement, state: unknown): Int32Array {
  return Int32Array.from(statement.split(state)[0] as Int32Array);
}

function run<State>(search: Search<State>, memory: Memory | undefined): Outcome<Memory> {
  const { landscape, best } = search;
  const statement = statementOf(landscape);
  const labelling = statement && labellingOf(statement);
  if (!statement || !labelling) return { isUnsuited: true };
  const tables = [...tablesFor(statement, best.state).values()];
  if (tables.length < statement.families.filter(({ kind }) => kind === 'rule').length)
    return { isUnsuited: true };
  return { memory: new Descent(search, statement, labelling, tables, memory).run() };
}

/** Each time that no rule is broken, it takes one label away. It mends the rules that this breaks, and breeds its failures. */
export const tabu: Strategy<Memory> = {
  name: 'tabu',
  slices: 'steady',
  suits: ({ statement }) => statement !== undefined && labellingOf(statement) !== undefined,
  run,
  merge: (known, found) => ({ ...found, pool: mergePools(known.pool, found.pool) }),
};
