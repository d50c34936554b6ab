import { reasonOf } from '../../../base/errors.js';
import { unshared } from '../../../base/unshared.js';
import { checkFunction, isList, refuse } from '../../shapes/arguments.js';
import type { Model, Reader } from '../model.js';
import { ListPart } from '../parts/list-part.js';
import type { Part } from '../parts/part.js';
import { partsOf } from '../parts/parts-of.js';
import { Cells, refusingMisuse } from './cells.js';
import { checkNodeCount, domainOf, isCouples, kernelOf, ONCE, PairDomain, shortened } from './domains.js';
import { type Family, ModelError, type TermFamily, type TotalFamily } from './families.js';
import { totalOver } from './groups.js';
import { formatOf } from './state-format.js';

type Term = (one: unknown, other: number) => number;
type Declare = (name: string, over: unknown, term: Term, extra?: unknown) => void;

/** The search marks each node with its family's number, in 16 bits. */
const MOST_FAMILIES = 65_535;
const LIMIT_WORDS = { 1: 'is over', [-1]: 'is under', 0: 'is not' };

/** Lets the range be left out, for a single term or rule. */
function ranged(declare: Declare): Declare {
  return (name, over, term, extra) =>
    typeof over === 'function' && typeof term !== 'function'
      ? declare(name, ONCE, over as Term, term)
      : declare(name, over, term, extra);
}

function breachOf(holds: (one: unknown, other: number) => unknown): Term {
  return (one, other) => {
    const verdict = holds(one, other);
    if (typeof verdict !== 'boolean') throw new Error(`it must give true or false, not ${String(verdict)}`);
    return verdict ? 0 : 1;
  };
}

function excessOf(amountOf: Reader, limits: Float64Array, side: number): Reader {
  return (node) => {
    const excess = amountOf(node) - limits[node];
    return side === 0 ? Math.abs(excess) : side * excess;
  };
}

/** A number for each node, from one for all or from a function of its entry. */
function constantsOf(what: string, over: unknown, given: unknown): Float64Array {
  const domain = domainOf(over);
  checkNodeCount(domain.size);
  const valueOf = typeof given === 'function' ? domain.bind(given as Term) : (): unknown => given;
  return new Float64Array(domain.size).map((_, node) => {
    const value = valueOf(node);
    return Number.isFinite(value) ? (value as number) : refuse(what, 'a finite number', value);
  });
}

/** What a task's model says of one input: its parts, and its families in the order of their declaration. */
export class Statement {
  readonly cells = new Cells();
  readonly parts: Part[];
  readonly families: Family[] = [];
  private nodeCount = 0;
  private isClosed = false;

  /**
   * `shapes` is one shape, or several by name. `sign` times the objective is the cost, which the search lowers.
   * `faults` is shared by a task's inputs, as a term's hidden state may be.
   */
  constructor(
    readonly sign: 1 | -1,
    shapes: unknown,
    declare: (view: unknown, model: Model) => void,
    readonly faults: { impurity?: Error } = {},
  ) {
    this.parts = partsOf(shapes, this.cells);
    declare(
      this.assemble(({ view }) => view),
      this.model(),
    );
    this.isClosed = true;
  }

  /** An answer, or the like of one, from a value for each part. */
  assemble(valueOf: (part: Part, index: number) => unknown): unknown {
    const { parts } = this;
    if (parts[0].name === undefined) return valueOf(parts[0], 0);
    return Object.fromEntries(parts.map((part, index) => [part.name, valueOf(part, index)]));
  }

  /** The opposite of `assemble`. */
  split(answer: unknown): unknown[] {
    return this.parts.map(({ name }) =>
      name === undefined ? answer : (answer as Partial<Record<string, unknown>> | undefined)?.[name],
    );
  }

  private model(): Model {
    const terms = (kind: TermFamily['kind']): Declare =>
      ranged((name, over, term) => this.declareTerms(kind, name, over, term, () => ({})));
    const limited = (side: 1 | -1 | 0): Declare =>
      ranged((name, over, amount, limit) => this.declareLimit(side, name, over, amount, limit));
    const total =
      (direction: TotalFamily['direction']) =>
      (groups: unknown, valueOf: Term, ifEmpty = 0) =>
        this.declareTotal(direction, groups, valueOf, ifEmpty);
    return {
      add: terms('sum'),
      addGreatest: terms('greatest'),
      addLeast: terms('least'),
      addCount: ranged((name, over, amount, weight = 1) =>
        this.declareTerms('count', name, over, amount, () => ({
          weights: constantsOf('its weight', over, weight),
        })),
      ),
      require: ranged((name, over, holds) =>
        this.declareTerms('rule', name, over, holds, () => {
          const term = unshared(breachOf)(holds);
          const domain = domainOf(over);
          return {
            term,
            evaluate: kernelOf(domain instanceof PairDomain ? domain.unsigned() : domain, term),
          };
        }),
      ),
      atMost: limited(1),
      atLeast: limited(-1),
      exactly: limited(0),
      sum: total(0),
      count: (groups: unknown) => this.declareTotal(0, groups, () => 1, 0, 'a count of groups'),
      greatest: total(1),
      least: total(-1),
      simulate: this.declareSimulation.bind(this),
    } satisfies Record<keyof Model, unknown> as unknown as Model;
  }

  private declare<Declared extends Family>(
    title: string,
    given: unknown,
    build: () => Omit<Declared, 'title' | 'readable'>,
  ): Declared {
    try {
      if (this.isClosed) throw new Error('it must be declared by the model itself, and not inside a term');
      if (this.families.length === MOST_FAMILIES)
        throw new Error(`a model may make ${MOST_FAMILIES} declarations`);
      checkFunction('its function', given);
      const family = { title, readable: this.cells.count, ...build() } as Declared;
      checkNodeCount((this.nodeCount += family.size));
      this.families.push(family);
      return family;
    } catch (error) {
      throw new ModelError(`${title}: ${reasonOf(error)}`, { cause: error });
    }
  }

  private declareTerms(
    kind: TermFamily['kind'],
    name: unknown,
    over: unknown,
    term: Term,
    extras: () => Partial<TermFamily>,
  ): void {
    if (typeof name !== 'string') refuse('the first argument of a term or rule', 'its name', name);
    this.declare<TermFamily>(`the ${kind === 'rule' ? 'rule' : 'term'} "${name}"`, term, () => {
      const domain = domainOf(over);
      const own = extras();
      const takesCouples = kind === 'sum' || (kind === 'rule' && !own.explain);
      if (isCouples(over) && !takesCouples)
        throw new Error(`only add and require can range over ${over.kind}`);
      return { kind, name, domain, size: domain.size, term, evaluate: kernelOf(domain, term), ...own };
    });
  }

  private declareLimit(side: 1 | -1 | 0, name: string, over: unknown, amount: Term, limit: unknown): void {
    this.declareTerms('rule', name, over, amount, () => {
      const limits = constantsOf('its limit', over, limit);
      const amountOf = domainOf(over).bind(amount);
      return {
        evaluate: kernelOf(domainOf(limits.length), unshared(excessOf)(amountOf, limits, side)),
        side,
        limits: typeof over === 'number' ? limits : undefined,
        explain: (node) => `${amountOf(node)} ${LIMIT_WORDS[side]} ${limits[node]}`,
      };
    });
  }

  private declareTotal(
    direction: TotalFamily['direction'],
    groups: unknown,
    valueOf: Term,
    ifEmpty: number,
    title = `the total of ${quoted(valueOf)}`,
  ): Reader {
    const { cells, parts } = this;
    const { reader } = this.declare<TotalFamily>(title, valueOf, () => {
      if (!Number.isFinite(ifEmpty)) refuse('its value for an empty group', 'a finite number', ifEmpty);
      const { groupCount, ...nodes } = totalOver(groups, parts, valueOf);
      checkNodeCount(groupCount);
      const [results, spare] = [cells.allocate(title, groupCount), cells.allocate(title, groupCount)];
      const groupedBy = parts.find(({ view }) => view === groups);
      const reader = cells.reader(results, false);
      return {
        kind: 'total',
        direction,
        ifEmpty,
        groupedBy,
        amountOf: valueOf,
        reader,
        results,
        spare,
        ...nodes,
      };
    });
    return typeof groups === 'number' ? refusingMisuse(() => reader(0)) : reader;
  }

  private declareSimulation(
    view: unknown,
    start: (list: number) => object,
    step: (state: never, item: number, list: number) => number,
  ): Reader {
    const title = `the simulation ${quoted(step)}`;
    const { results } = this.declare<Family & { kind: 'simulation' }>(title, step, () => {
      const part = this.parts.find((one) => one.view === view);
      if (!(part instanceof ListPart)) refuse('what it goes along', 'lists or a permutation', view);
      checkFunction('its start', start);
      const format = formatOf(start, part.groupCount);
      const results = this.cells.allocate(title, part.size);
      return { kind: 'simulation', size: part.size, part, format, step, results };
    });
    return this.cells.reader(results, false);
  }
}

/** A total has no name, so messages quote its function. */
function quoted(given: unknown): string {
  return `\`${shortened((isList(given) ? 'an array' : String(given)).replaceAll(/\s+/g, ' '))}\``;
}
