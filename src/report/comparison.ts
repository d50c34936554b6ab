import { signFlipChance } from '../base/sign-flip.js';
import type { Values } from '../model/parameters.js';
import { type Goal, isShownByObjective, sumOf } from '../model/scoring.js';
import { assess } from '../model/test-state.js';
import type { TestEntry } from '../store/test-entry.js';
import type { RunSummary } from './summary.js';

/** A difference is claimed if luck would give it less often than this. Lower claims less, both wrongly and rightly. */
export const SIGNIFICANCE = 0.02;

/** What the two sides did on one test. */
export interface PairedResults {
  test: TestEntry;
  parameters: Values[];
  /** For each seed, the two objectives. Null where a side gave no valid answer. */
  pairs: (number | null)[][];
}

/** One side's figures: means over the seeds on a test, or the sums of those over the tests. */
export interface SideFigures {
  /** Over its valid answers. */
  objective: number | null;
  /** Null where the task has no formula. */
  score: number | null;
  /** The pairs in which it did better, and those in which it gave no valid answer. */
  wins: number;
  failures: number;
}

interface ComparedTest {
  label: string;
  /** Each list holds the first side's, then the second's. */
  sides: SideFigures[];
  parameters: Values[];
  pairs: (number | null)[][];
}

export interface Comparison {
  sides: [string, string];
  goal: Goal;
  tests: ComparedTest[];
  totals: SideFigures[];
  /** How often luck alone would set two equal solvers this far apart. */
  pValue: number;
  /** The place in `sides` of the better one; null if the difference may be noise. */
  better: 0 | 1 | null;
  run: RunSummary;
}

function meanOf(values: (number | null)[]): number | null {
  const sum = sumOf(values);
  return sum === null ? null : sum / values.filter((value) => value !== null).length;
}

/**
 * By how much the first side did better in each pair. Unless the task is shown by its objective, that is a share of
 * the test's largest objective, so that all tests count alike. A side with no answer loses by that whole objective.
 */
function leadsIn({ test, pairs }: PairedResults): number[] {
  const size = Math.max(...pairs.flat().map((objective) => Math.abs(objective ?? 0))) || 1;
  const unit = isShownByObjective(test.assess()) ? 1 : size;
  const sign = test.task.goal === 'maximize' ? 1 : -1;
  return pairs.map(([first, second]) => {
    if (first !== null && second !== null) return (sign * (first - second)) / unit;
    return ((Number(first !== null) - Number(second !== null)) * size) / unit;
  });
}

function comparedTest(results: PairedResults): ComparedTest {
  const { test, pairs, parameters } = results;
  const leads = leadsIn(results);
  const sides = [1, -1].map((sign, side) => {
    const objectives = pairs.map((pair) => pair[side]);
    const scores = objectives.map((objective) => assess(test, objective).score);
    return {
      objective: meanOf(objectives),
      score: isShownByObjective(test.assess()) || scores.includes(null) ? null : meanOf(scores),
      wins: leads.filter((lead) => sign * lead > 0).length,
      failures: objectives.filter((objective) => objective === null).length,
    };
  });
  return { label: test.label, sides, parameters, pairs };
}

function totalOf(figures: SideFigures[]): SideFigures {
  const wholeSum = (field: 'objective' | 'score'): number | null =>
    figures.some((one) => one[field] === null) ? null : sumOf(figures.map((one) => one[field]));
  return {
    objective: wholeSum('objective'),
    score: wholeSum('score'),
    wins: sumOf(figures.map(({ wins }) => wins)) ?? 0,
    failures: sumOf(figures.map(({ failures }) => failures)) ?? 0,
  };
}

export function comparisonOf(sides: [string, string], results: PairedResults[], run: RunSummary): Comparison {
  const tests = results.filter(({ pairs }) => pairs.length > 0).map(comparedTest);
  const leads = results.flatMap(leadsIn);
  const pValue = signFlipChance(leads);
  const leader = (sumOf(leads) ?? 0) > 0 ? 0 : 1;
  return {
    sides,
    goal: results[0].test.task.goal ?? 'minimize',
    tests,
    totals: [0, 1].map((side) => totalOf(tests.map((test) => test.sides[side]))),
    pValue,
    better: pValue < SIGNIFICANCE ? leader : null,
    run,
  };
}
