import { MODEL_SETTINGS } from '../settings.js';
import { ExactSum } from '../statement/exact-sum.js';
import type { TermFamily } from '../statement/families.js';
import type { Objective } from './accounts.js';
import { ValuedNodes } from './nodes.js';

export class SumNodes extends ValuedNodes<TermFamily> implements Objective {
  private readonly sum = new ExactSum();

  get value(): number {
    return this.sum.value;
  }

  guide(): number {
    return this.evaluator.sign * this.value;
  }

  update(count: number, isKept: boolean): number {
    this.evaluate(count, isKept);
    const { dirty, values, freshValues, sum } = this;
    let change = 0;
    for (let at = 0; at < count; at++) change += freshValues[at] - values[dirty[at]];
    for (let at = 0; isKept && at < count; at++) {
      sum.add(-values[dirty[at]]);
      sum.add((values[dirty[at]] = freshValues[at]));
    }
    return this.evaluator.sign * change;
  }
}

/**
 * A count of amounts over 0, which few moves change. Where fewer is better, the guide is concave in each amount, so
 * that it pays to take from a small one and give to a large one.
 */
export class CountNodes extends ValuedNodes<TermFamily> implements Objective {
  private readonly sum = new ExactSum();
  private readonly weights = this.family.weights as Float64Array;
  /** One over the mean of the amounts that count. */
  private scale = 1;

  get value(): number {
    return this.sum.value;
  }

  guide(): number {
    return this.values.reduce((sum, amount, node) => sum + this.costOf(node, amount), 0);
  }

  refit(): void {
    let [count, sum] = [0, 0];
    for (const amount of this.values) {
      if (amount > 0) count++;
      if (amount > 0) sum += amount;
    }
    if (count > 0) this.scale = count / sum;
  }

  update(count: number, isKept: boolean): number {
    this.evaluate(count, isKept);
    const { dirty, values, freshValues, sum, weights } = this;
    let rise = 0;
    for (let at = 0; at < count; at++) {
      const node = dirty[at];
      rise += this.costOf(node, freshValues[at]) - this.costOf(node, values[node]);
      if (!isKept) continue;
      if (freshValues[at] > 0 !== values[node] > 0)
        sum.add(values[node] > 0 ? -weights[node] : weights[node]);
      values[node] = freshValues[at];
    }
    return rise;
  }

  private costOf(node: number, amount: number): number {
    if (amount <= 0) return 0;
    const cost = this.evaluator.sign * this.weights[node];
    return cost > 0 ? cost * Math.sqrt(amount * this.scale) : cost;
  }
}

/** Each fit takes the width this share of the way, since the terms' changes are noisy. */
const WIDTH_PACE = 0.1;
/** Each change of a term counts this much of the one after it. */
const STEP_MEMORY = 0.999;
/** Outside this range, the sum of shares has lost too many digits or may overflow. */
const SHARES = { least: 1e-4, most: 1e8 };
/** An infinite price would have a move refused, however much it gained. */
const LARGEST_EXPONENT = 600;

/**
 * The greatest or least of some terms, which few moves change. The guide is their log-sum-exp, in which the terms
 * near the extreme count too. It grows sharper as a walk goes on.
 */
export class ExtremeNodes extends ValuedNodes<TermFamily> implements Objective {
  private readonly direction = this.family.kind === 'greatest' ? 1 : -1;
  /** Like all that follows, it is of the values times the direction. */
  private top = 0;
  /** A term this far below another counts 1/e as much. */
  private width = 1;
  private isFitted = false;
  /** By how much the terms have lately changed. */
  private readonly steps = { sum: 0, count: 0 };
  /** Each term's share is exp((value - origin) / width). */
  private origin = 0;
  private readonly shares = new Float64Array(this.family.size).fill(1);
  private shareSum = this.family.size;

  get value(): number {
    return this.direction * this.top;
  }

  guide(): number {
    const { origin, width, shareSum, direction, evaluator } = this;
    return shareSum > 0 ? evaluator.sign * direction * (origin + width * Math.log(shareSum)) : 0;
  }

  refit(progress: number): void {
    const { values, direction, top, steps } = this;
    // Until a term has changed, their spread must do.
    const step =
      steps.count > 0
        ? steps.sum / steps.count
        : values.reduce((sum, value) => sum + top - direction * value, 0) / values.length;
    const { firstSoftness, lastSoftness } = MODEL_SETTINGS;
    const width = step * firstSoftness * (lastSoftness / firstSoftness) ** progress;
    if (width > 0) this.width = this.isFitted ? this.width + WIDTH_PACE * (width - this.width) : width;
    this.isFitted ||= width > 0;
    this.recount();
  }

  update(count: number, isKept: boolean): number {
    this.evaluate(count, isKept);
    const { dirty, freshValues, shares, direction, origin, width } = this;
    let change = 0;
    for (let at = 0; at < count; at++) {
      if (freshValues[at] === this.values[dirty[at]]) continue;
      const share = Math.exp(Math.min((direction * freshValues[at] - origin) / width, LARGEST_EXPONENT));
      change += share - shares[dirty[at]];
      if (isKept) shares[dirty[at]] = share;
      if (isKept && this.isFitted) this.noteStep(Math.abs(freshValues[at] - this.values[dirty[at]]));
    }
    const growth = Math.max(change / this.shareSum, SHARES.least ** 3 - 1);
    if (isKept) this.keep(count, change);
    return change === 0 ? 0 : this.evaluator.sign * direction * width * Math.log1p(growth);
  }

  private noteStep(step: number): void {
    const { steps } = this;
    steps.sum = STEP_MEMORY * steps.sum + step;
    steps.count = STEP_MEMORY * steps.count + 1;
  }

  private keep(count: number, change: number): void {
    const { dirty, values, freshValues, direction, top } = this;
    let greatest = -Infinity;
    let hadTop = false;
    for (let at = 0; at < count; at++) {
      hadTop ||= direction * values[dirty[at]] === top;
      greatest = Math.max(greatest, direction * (values[dirty[at]] = freshValues[at]));
    }
    if (greatest < top && !hadTop) greatest = top;
    for (let node = 0; greatest < top && node < values.length; node++)
      greatest = Math.max(greatest, direction * values[node]);
    this.top = greatest;
    this.shareSum += change;
    if (!(this.shareSum > SHARES.least && this.shareSum < SHARES.most)) this.recount();
  }

  private recount(): void {
    const { values, shares, direction, width } = this;
    const origin = (this.origin = this.top);
    let sum = 0;
    for (let node = 0; node < values.length; node++)
      sum += shares[node] = Math.exp((direction * values[node] - origin) / width);
    this.shareSum = sum;
  }
}
