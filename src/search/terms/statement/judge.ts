// Counts an answer afresh. It keeps nothing for each term, and shares no arithmetic with the search but exact sums.
import { reasonOf } from '../../../base/errors.js';
import { InvalidAnswer } from '../../../model/task.js';
import { isNear } from '../../landscape.js';
import { type Kernel, kernelOf, LinkDomain } from './domains.js';
import { addExactly, ExactSum } from './exact-sum.js';
import {
  checkNode,
  type Family,
  impurity,
  ModelError,
  type SimulationFamily,
  type TermFamily,
  type TotalFamily,
} from './families.js';
import { Frame } from './frame.js';
import type { Statement } from './statement.js';

const BATCH = 4096;
const batch = {
  nodes: new Int32Array(BATCH),
  values: new Float64Array(BATCH),
  groups: new Int32Array(BATCH),
};
const valueBits = new Int32Array(batch.values.buffer);

export interface Verdict {
  objective: number;
  /** What the terms of each name add to it. */
  terms: Map<string, number>;
}

/** Evaluates a family, a batch at a time. Returns a checksum of its values that does not depend on their order. */
function evaluateAll(
  family: TermFamily | TotalFamily,
  isBackward: boolean,
  use?: (count: number) => void,
): number {
  const { nodes, values, groups } = batch;
  let checksum = 0;
  groups.fill(0);
  for (let done = 0; done < family.size; done += BATCH) {
    const count = Math.min(BATCH, family.size - done);
    for (let at = 0; at < count; at++) nodes[at] = isBackward ? family.size - 1 - done - at : done + at;
    family.evaluate(nodes, 0, count, values, groups);
    for (let at = 0; at < count; at++) {
      checkNode(family, nodes[at], values[at], groups[at]);
      const bits = Math.imul(valueBits[2 * at] + groups[at], 0x9e3779b1) ^ valueBits[2 * at + 1];
      checksum = (checksum + Math.imul(bits ^ (bits >>> 17), 2 * nodes[at] + 1)) | 0;
    }
    use?.(count);
  }
  return checksum;
}

function countTotal(frame: Frame, family: TotalFamily): number {
  const { direction, results, spare, ifEmpty } = family;
  const { values, groups } = batch;
  const extremes = frame.values.subarray(spare.base, spare.base + spare.size);
  if (direction !== 0) extremes.fill(-Infinity);
  const checksum = evaluateAll(family, false, (count) => {
    for (let at = 0; at < count; at++) {
      const group = groups[at];
      if (group < 0) continue;
      if (direction === 0) addExactly(frame, results.base + group, spare.base + group, values[at]);
      else extremes[group] = Math.max(extremes[group], direction * values[at]);
    }
  });
  if (direction !== 0)
    extremes.forEach((top, group) =>
      frame.write(results.base + group, top > -Infinity ? direction * top : ifEmpty),
    );
  return checksum;
}

function simulate(frame: Frame, family: SimulationFamily): number {
  const { part, format, results } = family;
  let checksum = 0;
  part.current.lists.forEach((items, list) => {
    format.load(format.state, format.starts, list * format.width);
    for (let place = 0; place < items.length; place++) {
      const value = family.step(format.state, items[place], list);
      checkNode(family, items[place], value);
      frame.write(results.base + items[place], value);
      checksum += value * (place + 1);
    }
  });
  return checksum;
}

/** The terms' part of the objective, or the first node that breaks a rule. */
export function countTerms(family: TermFamily): { checksum: number; value: number; broken?: number } {
  const { kind, weights, size } = family;
  const { nodes, values } = batch;
  const sum = new ExactSum();
  let [least, greatest] = [Infinity, -Infinity];
  let broken: number | undefined;
  const checksum = evaluateAll(family, false, (count) => {
    for (let at = 0; at < count; at++) {
      const value = values[at];
      if (kind === 'sum') sum.add(value);
      else if (value > 0 && kind === 'rule') broken ??= nodes[at];
      else if (value > 0 && weights) sum.add(weights[nodes[at]]);
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
  });
  const value = size > 0 && kind === 'greatest' ? greatest : size > 0 && kind === 'least' ? least : sum.value;
  return { checksum, value, broken };
}

const mirrorKernels = new WeakMap<TermFamily, Kernel>();

/** The search turns links round without pricing them again, unless they are said to be directed. */
function checkSymmetry(family: TermFamily): void {
  const { domain, term, title } = family;
  if (!(domain instanceof LinkDomain) || domain.isDirected) return;
  const mirror = mirrorKernels.get(family) ?? kernelOf(domain, (one, other) => term(other as never, one));
  mirrorKernels.set(family, mirror);
  const { nodes, values, groups } = batch;
  const mirrored = new Float64Array(BATCH);
  evaluateAll(family, false, (count) => {
    mirror(nodes, 0, count, mirrored, groups);
    const at = values.subarray(0, count).findIndex((value, at) => !isNear(value, mirrored[at]));
    if (at < 0) return;
    const where = domain.describe(nodes[at]);
    throw new ModelError(`${title} is not the same both ways ${where}: give its links { isDirected: true }`);
  });
}

function refusalOf(frame: Frame, family: TermFamily, node: number): InvalidAnswer {
  const how = frame.within(family, () => (family.explain ? `: ${family.explain(node)}` : ''));
  return new InvalidAnswer(
    family.name,
    `${family.title} is broken ${family.domain.describe(node)}`.trimEnd() + how,
  );
}

/** Throws InvalidAnswer unless the answer is one that its shapes allow. */
export function checkShapes(statement: Statement, answer: unknown): void {
  statement.split(answer).forEach((own, index) => {
    const { name, shape } = statement.parts[index];
    try {
      shape.check(own as never);
    } catch (error) {
      const reason = `${name === undefined ? '' : `${name}: `}${reasonOf(error)}`;
      // A file may well count from 1.
      throw new InvalidAnswer('shape', /item \d/.test(reason) ? `${reason} (items count from 0)` : reason);
    }
  });
}

/**
 * Throws InvalidAnswer for the first broken rule. Every function is run twice, the second time backwards, and must
 * give the same values from as many reads. That catches one that keeps a state or draws random numbers.
 */
export function judge(statement: Statement, answer: unknown): Verdict {
  checkShapes(statement, answer);
  const { families, cells, faults } = statement;
  // A memo shows only while it is being filled.
  if (faults.impurity) throw faults.impurity;
  const frame = new Frame(statement, answer);
  const terms = new Map<string, number>();
  const objective = new ExactSum();

  function count(family: Family): number {
    if (family.kind === 'total') return countTotal(frame, family);
    if (family.kind === 'simulation') return simulate(frame, family);
    const { checksum, value, broken } = countTerms(family);
    if (broken !== undefined) breach ??= { family, node: broken };
    if (family.kind !== 'rule') terms.set(family.name, (terms.get(family.name) ?? 0) + value);
    objective.add(value);
    return checksum;
  }
  const countAgain = (family: Family): number =>
    family.kind === 'simulation' ? simulate(frame, family) : evaluateAll(family, true);

  let breach: { family: TermFamily; node: number } | undefined;
  const seen = families.map((family) => frame.within(family, () => [count(family), cells.reads].join()));
  families.forEach((family, index) =>
    frame.within(family, () => {
      if ([countAgain(family), cells.reads].join() !== seen[index])
        throw (faults.impurity = impurity(family));
      if ('domain' in family) checkSymmetry(family);
    }),
  );
  if (breach) throw refusalOf(frame, breach.family, breach.node);
  return { objective: objective.value, terms };
}

/** To be called before anything else runs a model's functions, since that would fill a memo unseen. */
export function checkPurity(statement: Statement, answer: unknown): void {
  try {
    judge(statement, answer);
  } catch (error) {
    if (!(error instanceof InvalidAnswer)) throw error;
  }
}
