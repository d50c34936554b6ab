import type { Writer } from '../statement/cells.js';
import { checkNode, type Family, type TermFamily, type TotalFamily } from '../statement/families.js';
import type { Dependencies } from './dependencies.js';

/** What nodes need of their evaluator. */
export interface Host extends Writer {
  readonly sign: number;
  readonly dependencies: Dependencies;
  readonly hasChanges: boolean;
}

/** One family's nodes in an evaluator. */
export abstract class Nodes<Declared extends Family = Family> {
  /** The number of its node 0 among all the evaluator's nodes. */
  first = 0;
  /** The nodes whose cells have changed. */
  dirty: Int32Array = new Int32Array(0);

  constructor(
    readonly family: Declared,
    protected readonly evaluator: Host,
  ) {}

  /** Evaluates the first `count` dirty nodes again. Returns the rise in cost. Unless `isKept`, it is only a try. */
  abstract update(count: number, isKept: boolean): number;

  /** Whether evaluating them again, though no cell has changed, gives anything new. */
  abstract differs(count: number): boolean;
}

/** Nodes that each have a value, and can be evaluated in any order. */
export abstract class ValuedNodes<Declared extends TermFamily | TotalFamily> extends Nodes<Declared> {
  /** By node. */
  readonly values: Float64Array;
  readonly groups: Int32Array;
  /** The dirty nodes' new ones, in their order. */
  protected readonly freshValues: Float64Array;
  protected readonly freshGroups: Int32Array;

  constructor(family: Declared, evaluator: Host) {
    super(family, evaluator);
    const grouped = family.kind === 'total' ? family.size : 0;
    this.values = new Float64Array(family.size);
    this.groups = new Int32Array(grouped).fill(-1);
    this.freshValues = new Float64Array(family.size);
    this.freshGroups = new Int32Array(grouped);
  }

  differs(count: number): boolean {
    const { dirty, values, groups, freshValues, freshGroups } = this;
    this.evaluate(count, false);
    const isSame = (node: number, at: number): boolean =>
      values[node] === freshValues[at] && groups[node] === freshGroups[at];
    return !dirty.subarray(0, count).every(isSame);
  }

  protected evaluate(count: number, isKept: boolean): void {
    const { family, dirty, freshValues, freshGroups } = this;
    if (!isKept) return family.evaluate(dirty, 0, count, freshValues, freshGroups);
    for (let at = 0; at < count; at++) {
      family.evaluate(dirty, at, at + 1, freshValues, freshGroups);
      checkNode(family, dirty[at], freshValues[at], family.kind === 'total' ? freshGroups[at] : 0);
      this.evaluator.dependencies.attribute(this.first + dirty[at]);
    }
  }
}
