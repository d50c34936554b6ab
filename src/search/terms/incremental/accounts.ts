// What the terms and rules of an evaluator give to a search, whether they are kept as nodes or as tables of pairs.
import type { IndexSet } from '../../../base/index-set.js';
import type { TermFamily } from '../statement/families.js';

export interface Objective {
  /** Its exact part of the objective. */
  readonly value: number;
  /** Its part of the cost that the search follows. */
  guide(): number;
  /** Fits the guide to the present answer, at the cost of a pass over its terms. `progress` is the walk's, from 0 to 1. */
  refit?(progress: number): void;
  readonly family: TermFamily;
}

/** A family of rules. Breaking one costs the family's price, times the rule's weight, times the amount. */
export interface Rules {
  readonly family: TermFamily;
  readonly broken: IndexSet;
  readonly weights: Float64Array;
  price: number;
  /** The sum of the weighted amounts by which its rules are broken, and what the last try would add to that. */
  readonly breach: number;
  tried: number;
  amountOf(rule: number): number;
  setWeight(rule: number, weight: number): void;
}
