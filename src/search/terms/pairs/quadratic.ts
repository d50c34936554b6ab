// Terms that read a few items with two labels each are tried on every case, to see if they are sums over pairs.
import { LabelPart } from '../parts/label-part.js';
import type { TermFamily } from '../statement/families.js';
import type { Frame } from '../statement/frame.js';
import { addEdge, type EdgeList, emptyEdges } from './graph.js';

/** Each more doubles the cases. */
const MOST_READS = 4;
/** A coefficient under this share of a term's largest value is only rounding. */
const NEGLIGIBLE = 1e-14;

export interface Quadratic {
  part: LabelPart;
  /** Each adds its weight if both of its items have the label 1. */
  edges: EdgeList;
  constant: number;
}

/** Evaluates one node at a time on every labelling of the items that it reads. */
class Cases {
  /** The items read. Bit k of a case's number is the label of the k-th. */
  readonly items = new Int32Array(MOST_READS);
  count = 0;
  readonly values = new Float64Array(2 ** MOST_READS);
  private readonly nodes = new Int32Array(2 ** MOST_READS);

  constructor(
    private readonly family: TermFamily,
    private readonly labels: Float64Array,
    private readonly base: number,
  ) {}

  /**
   * An item that is first read in a late case had the label 0 in all before, as their numbers say. An unfit node is
   * stopped at once, since on labels that no answer has it might never end.
   */
  noteRead(cell: number): void {
    const item = cell - this.base;
    for (let at = 0; at < this.count; at++) if (this.items[at] === item) return;
    if (item < 0 || item >= this.labels.length || this.count === MOST_READS) throw new Error('not quadratic');
    this.items[this.count++] = item;
  }

  /** Throws if the node reads too much, or anything but these labels. */
  explore(node: number): void {
    const { items, labels, nodes } = this;
    this.count = 0;
    for (let bits = 0; bits < 1 << this.count; bits++) {
      for (let at = 0; at < this.count; at++) labels[items[at]] = (bits >> at) & 1;
      nodes[bits] = node;
      this.family.evaluate(nodes, bits, bits + 1, this.values, nodes);
    }
    for (let at = 0; at < this.count; at++) labels[items[at]] = 0;
  }

  /** Turns the values into the coefficients of a polynomial in the labels. False if its degree is over 2. */
  expand(): boolean {
    const { values, count } = this;
    let largest = 0;
    for (let bits = 0; bits < 1 << count; bits++) largest = Math.max(largest, Math.abs(values[bits]));
    for (let bit = 1; bit < 1 << count; bit *= 2)
      for (let bits = 0; bits < 1 << count; bits++) if (bits & bit) values[bits] -= values[bits ^ bit];
    for (let bits = 0; bits < 1 << count; bits++) {
      const lessOne = bits & (bits - 1);
      if (lessOne & (lessOne - 1) && Math.abs(values[bits]) > NEGLIGIBLE * largest) return false;
    }
    return Number.isFinite(largest);
  }
}

function quadraticIn(part: LabelPart, frame: Frame, family: TermFamily): Quadratic | undefined {
  const { base, size } = part.labels.block;
  const cases = new Cases(family, frame.values.subarray(base, base + size).fill(0), base);
  const { cells } = frame.statement;
  cells.listener = cases;
  const found = { part, edges: emptyEdges(family.size), constant: 0 };
  const linear = new Float64Array(size);
  const { items, values } = cases;
  for (let node = 0; node < family.size; node++) {
    cells.allow(family);
    cases.explore(node);
    if (!cases.expand()) return undefined;
    found.constant += values[0];
    for (let one = 0; one < cases.count; one++) {
      linear[items[one]] += values[1 << one];
      for (let other = 0; other < one; other++) {
        const weight = values[(1 << one) | (1 << other)];
        if (weight !== 0) addEdge(found.edges, items[one], items[other], weight);
      }
    }
  }
  linear.forEach((weight, item) => weight === 0 || addEdge(found.edges, item, item, weight));
  return found;
}

/** The family as a polynomial of degree 2 in one part's labels, if it is one. The frame is spoilt. */
export function quadraticOf(frame: Frame, family: TermFamily): Quadratic | undefined {
  for (const part of frame.statement.parts) {
    if (!(part instanceof LabelPart) || part.labels.count !== 2) continue;
    const found = frame.attempt(family, () => quadraticIn(part, frame, family));
    if (found) return found;
  }
  return undefined;
}
