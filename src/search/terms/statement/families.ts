// Each declaration of a model makes a family of nodes, numbered from 0. A node is one call of the task's function.
import { reasonOf } from '../../../base/errors.js';
import type { Reader } from '../model.js';
import type { ListPart } from '../parts/list-part.js';
import type { Part } from '../parts/part.js';
import type { Block } from './cells.js';
import type { Domain, Kernel } from './domains.js';
import type { StateFormat } from './state-format.js';

interface Declared {
  /** For messages, such as `the rule "capacity"`. */
  title: string;
  size: number;
  /** It may read the cells under this, so the families' order is one in which they can be evaluated. */
  readable: number;
}

/** Terms of the objective, or rules. A rule's node gives the amount by which it is broken; 0 or less if it holds. */
export interface TermFamily extends Declared {
  kind: 'sum' | 'greatest' | 'least' | 'count' | 'rule';
  name: string;
  domain: Domain;
  /** As the domain calls it. */
  term: (one: never, other: never) => number;
  evaluate: Kernel;
  /** Of a count: what each node adds. */
  weights?: Float64Array;
  /** Of a rule with a limit: 1 for at most, -1 for at least, and 0 for exactly. */
  side?: 1 | -1 | 0;
  /** Each node's, if the rule ranges over a count. */
  limits?: Float64Array;
  /** How a node breaks it. */
  explain?(node: number): string;
}

/** Each node gives a value to one group, or to none if the group is -1. */
export interface TotalFamily extends Declared {
  kind: 'total';
  /** 0 for a sum; 1 for the greatest, and -1 for the least. */
  direction: 0 | 1 | -1;
  ifEmpty: number;
  /** The part whose labels or lists are its groups, if there is one. */
  groupedBy: Part | undefined;
  /** As the task gave it, and as the task reads its results. */
  amountOf(this: void, item: number, group: number): number | boolean;
  reader: Reader;
  evaluate: Kernel;
  results: Block;
  /** For each group: the rest of its exact sum, or its extreme times the direction, which is -Infinity if it is empty. */
  spare: Block;
}

/** Each node is an item's step. */
export interface SimulationFamily extends Declared {
  kind: 'simulation';
  part: ListPart;
  format: StateFormat;
  step(state: object, item: number, list: number): number;
  results: Block;
}

export type Family = TermFamily | TotalFamily | SimulationFamily;

/** A mistake in the model, which names the declaration that has it. */
export class ModelError extends Error {
  override name = 'ModelError';
}

export function blame(family: Family, error: unknown): ModelError {
  if (error instanceof ModelError) return error;
  return new ModelError(`${family.title} failed: ${reasonOf(error)}`, { cause: error });
}

export function impurity({ title }: Family): ModelError {
  return new ModelError(
    `${title} gave two values for one answer: it must change nothing, and rest only on the input, the answer and totals`,
  );
}

export function checkNode(family: Family, node: number, value: number, group = 0): void {
  if (family.kind === 'total' && (group < -1 || group >= family.results.size))
    throw new ModelError(`${family.title} has no group ${group}, which it was given for ${node}`);
  if (Number.isFinite(value)) return;
  const where = 'domain' in family ? family.domain.describe(node) : `at ${node}`;
  throw new ModelError(`${family.title} must give a finite number, but gave ${value} ${where}`.trimEnd());
}
