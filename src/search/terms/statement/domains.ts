// What a family ranges over. The small factories here are copied for each family, so each stands alone.
import { unshared } from '../../../base/unshared.js';
import { checkWhole, isList, refuse } from '../../shapes/arguments.js';
import type { Couples, Edge, Reader } from '../model.js';

type Term<One = number> = (one: One, other: number) => number;

/** Evaluates `nodes[from]` up to `nodes[to]`, into the same places of `values` and, for a total, of `groups`. */
export type Kernel = (
  nodes: Int32Array,
  from: number,
  to: number,
  values: Float64Array,
  groups: Int32Array,
) => void;

export interface Domain {
  readonly size: number;
  /** The term as a function of a node's number. */
  bind(term: Term<never>): Reader;
  /** Where a node is, for messages. */
  describe(node: number): string;
}

/** Past this many nodes in all, a search would need several gigabytes on each thread. */
export const MOST_NODES = 20_000_000;
const LONGEST_DESCRIPTION = 60;

export function checkNodeCount(count: number): void {
  if (count <= MOST_NODES) return;
  const most = MOST_NODES.toLocaleString('en-US');
  throw new Error(`a model may have ${most} terms, rules and members of totals, and this one has more`);
}

export function shortened(text: string): string {
  return text.length > LONGEST_DESCRIPTION ? `${text.slice(0, LONGEST_DESCRIPTION)}...` : text;
}

function termKernel(valueOf: Reader): Kernel {
  return (nodes, from, to, values) => {
    for (let at = from; at < to; at++) values[at] = valueOf(nodes[at]);
  };
}

export function kernelOf(domain: Pick<Domain, 'bind'>, term: Term<never>): Kernel {
  return unshared(termKernel)(domain.bind(term));
}

function overEntries(term: Term<unknown>, entries: ArrayLike<unknown>): Reader {
  return (node) => term(entries[node], node);
}

/** The range of a single term or rule. */
export const ONCE: Domain = { size: 1, bind: (term) => term as Reader, describe: () => '' };

export function domainOf(over: unknown): Domain {
  if (over === ONCE) return ONCE;
  if (typeof over === 'number') {
    return {
      size: checkWhole('a count', over),
      bind: (term) => term as Reader,
      describe: (node) => `at ${node}`,
    };
  }
  if (isCouples(over)) return over;
  if (!isList(over)) refuse('what it ranges over', 'a count, an array, pairs or links', over);
  const shown = (_: string, value: unknown): unknown =>
    isList(value) ? Array.from(value) : typeof value === 'bigint' ? String(value) : value;
  return {
    size: over.length,
    bind: (term) => unshared(overEntries)(term as Term<unknown>, over),
    describe(node) {
      try {
        return `at ${node}, ${shortened(JSON.stringify(over[node], shown))}`;
      } catch {
        return `at ${node}`;
      }
    },
  };
}

export function isCouples(over: unknown): over is Domain & Couples {
  return typeof over === 'object' && over !== null && 'kind' in over && 'bind' in over;
}

function overPairs(
  term: Term,
  labelOf: Reader,
  { from, to, weights }: Pick<PairDomain, 'from' | 'to' | 'weights'>,
): Reader {
  return (node) => weights[node] * term(labelOf(from[node]), labelOf(to[node]));
}

function edgeAt(edges: readonly unknown[], at: number): Edge {
  const edge = edges[at];
  const isEdge = typeof edge === 'object' && edge !== null && !isList(edge);
  return isEdge ? (edge as Edge) : refuse(`edge ${at}`, '{ from, to, weight }', edge);
}

/** The labels at the ends of weighted edges. */
export class PairDomain implements Domain, Couples {
  readonly kind = 'pairs';
  readonly size: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weights: Float64Array;

  constructor(
    readonly labelOf: Reader,
    itemCount: number,
    edges: readonly Edge[] | Term,
  ) {
    if (typeof edges !== 'function' && !Array.isArray(edges))
      refuse('pairs', 'an array or a function', edges);
    const most = typeof edges === 'function' ? itemCount ** 2 : edges.length;
    checkNodeCount(most);
    const [from, to, weights] = [new Int32Array(most), new Int32Array(most), new Float64Array(most)];
    let size = 0;
    for (let at = 0; at < most; at++) {
      const edge = typeof edges === 'function' ? undefined : edgeAt(edges, at);
      from[size] = edge ? checkWhole('from, in an edge,', edge.from, 0, itemCount - 1) : at / itemCount;
      to[size] = edge ? checkWhole('to, in an edge,', edge.to, 0, itemCount - 1) : at % itemCount;
      const weight = typeof edges === 'function' ? edges(from[size], to[size]) : (edge?.weight ?? 1);
      if (!Number.isFinite(weight))
        refuse(`the weight ${this.between(from[size], to[size])}`, 'a number', weight);
      if (weight !== 0) weights[size++] = weight;
    }
    this.size = size;
    [this.from, this.to] = [from.subarray(0, size), to.subarray(0, size)];
    this.weights = weights.subarray(0, size);
  }

  bind(term: Term<never>): Reader {
    return unshared(overPairs)(term as Term, this.labelOf, this);
  }

  /** For a rule, which a negative weight must not excuse. */
  unsigned(): Pick<Domain, 'bind'> {
    const { labelOf, from, to, weights } = this;
    const sizes = weights.some((weight) => weight < 0) ? weights.map(Math.abs) : weights;
    return { bind: (term) => unshared(overPairs)(term as Term, labelOf, { from, to, weights: sizes }) };
  }

  describe(node: number): string {
    return this.between(this.from[node], this.to[node]);
  }

  private between(from: number, to: number): string {
    return `between ${from} and ${to}`;
  }
}

/** A link is priced at its lower item, so a reversal changes only the nodes at its two ends. */
function overLinks(term: Term, sideOf: Reader, end: number | undefined): Reader {
  return (node) => {
    const item = node >> 1;
    const other = sideOf(node);
    return other > item ? term(item, other) : other === -1 && end !== undefined ? term(item, end) : 0;
  };
}

function overDirectedLinks(term: Term, { listOf, next, previous }: Chain, end: number | undefined): Reader {
  return (node) => {
    const item = node >> 1;
    const isOutward = (node & 1) === 0;
    const other = isOutward ? next(item) : previous(item);
    if (other >= 0) return isOutward ? term(item, other) : 0;
    if (end === undefined || listOf(item) < 0) return 0;
    return isOutward ? term(item, end) : term(end, item);
  };
}

type Chain = Record<'listOf' | 'next' | 'previous' | 'sideOf', Reader>;

/** Items that follow one another in a list. Each item has two nodes, one for each side. */
export class LinkDomain implements Domain, Couples {
  readonly kind = 'links';
  readonly size: number;

  constructor(
    readonly chain: Chain,
    itemCount: number,
    readonly end: number | undefined,
    readonly isDirected: boolean,
  ) {
    this.size = 2 * itemCount;
  }

  bind(term: Term<never>): Reader {
    const { chain, end } = this;
    return this.isDirected
      ? unshared(overDirectedLinks)(term as Term, chain, end)
      : unshared(overLinks)(term as Term, chain.sideOf, end);
  }

  describe(node: number): string {
    return `beside item ${node >> 1}`;
  }
}
