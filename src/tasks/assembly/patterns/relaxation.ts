import type { Budget } from '../../../base/budget.js';
import { ruleOutByPrices } from './certificate.js';
import { DualSimplex } from './simplex.js';
import type { Subproblem } from './subproblem.js';
import { cutoffOf, pricesOf, variablesOf } from './variables.js';

/** A solve takes about three; this many mean that it is cycling. */
const MOST_PIVOTS_PER_EQUATION = 50;
/** Strong branching tries this many patterns, for this many pivots each way. More make fewer but slower nodes. */
const TRIALS = { patterns: 4, pivots: 8 };
/** It tries those whose use is nearest to this. Over a half, taking one is likelier to lead to a solution. */
const FAVOURED_USE = 0.65;
/** A trial that moves the objective only one way still ranks by that way. */
const LEAST_RISE = 1e-9;

/** A subproblem's linear program. Only `ruleOutByPrices` draws conclusions from it, so its errors cost only time. */
export class Relaxation {
  private readonly simplex: DualSimplex;
  private readonly cutoff: number;

  constructor(
    private readonly subproblem: Subproblem,
    private readonly budget: Budget,
  ) {
    this.simplex = new DualSimplex(variablesOf(subproblem), subproblem.pools.count);
    this.cutoff = cutoffOf(subproblem);
    budget.spend(subproblem.patterns.length);
  }

  /** Solves it, as far as the budget goes, and rules out what patterns it can. Returns whether any is left. */
  tighten(): boolean {
    const { simplex, subproblem } = this;
    const { isRuledOut, pools } = subproblem;
    for (let pattern = 0; pattern < isRuledOut.length; pattern++)
      if (isRuledOut[pattern]) simplex.remove(pattern);
    simplex.solve(this.cutoff, MOST_PIVOTS_PER_EQUATION * pools.value.length, this.budget);
    return this.applyDuals();
  }

  /** The patterns of the basis that are not ruled out, and how often the solution uses each. */
  solution(): { pattern: number; use: number }[] {
    const { basis, value } = this.simplex;
    const { isRuledOut } = this.subproblem;
    return Array.from(basis, (pattern, place) => ({ pattern, use: value[place] })).filter(
      ({ pattern }) => pattern >= 0 && pattern < isRuledOut.length && !isRuledOut[pattern],
    );
  }

  /** The pattern that raises the objective most both ways. Null if a trial ruled out its own: tighten again. */
  branchingPattern(): number | null {
    const { isRuledOut } = this.subproblem;
    const tried = this.solution()
      .sort((left, right) => Math.abs(left.use - FAVOURED_USE) - Math.abs(right.use - FAVOURED_USE))
      .slice(0, TRIALS.patterns);
    let best = isRuledOut.indexOf(false);
    let bestScore = 0;
    for (const { pattern } of tried) {
      const riseIfUsed = this.riseIf(pattern, true);
      if (isRuledOut[pattern]) return null;
      const score = riseIfUsed ** 2 * this.riseIf(pattern, false);
      if (score > bestScore) [best, bestScore] = [pattern, score];
    }
    return isRuledOut[best] ? null : best;
  }

  private riseIf(pattern: number, isUsed: boolean): number {
    const { simplex, cutoff } = this;
    const before = simplex.objective;
    return simplex.suppose(pattern, isUsed, () => {
      simplex.solve(cutoff, TRIALS.pivots, this.budget);
      if (isUsed && simplex.objective > cutoff) this.applyDuals();
      return Math.max(Math.min(simplex.objective, cutoff) - before, LEAST_RISE);
    });
  }

  private applyDuals(): boolean {
    const { subproblem } = this;
    this.budget.spend(subproblem.isRuledOut.length >> 2);
    return ruleOutByPrices(subproblem, pricesOf(subproblem, this.simplex.dual));
  }
}
