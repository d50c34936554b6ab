import { sumBy } from '../base/collections.js';
import { signFlipChance } from '../base/sign-flip.js';
import { plural } from '../base/text/format.js';
import type { Values } from '../model/parameters.js';
import { isSameObjective, isShownByObjective, sumOf } from '../model/scoring.js';
import { assess } from '../model/test-state.js';
import type { TestEntry } from '../store/test-entry.js';

/** A difference is claimed if luck would give it less often than this. Lower claims less, both wrongly and rightly. */
const SIGNIFICANCE = 0.02;
/** With n pairs, luck gives one side all of them once in 2^(n-1) times. */
export const LEAST_PAIRS = Math.ceil(1 - Math.log2(SIGNIFICANCE));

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

/** Two sides, set against each other. */
export interface Weighing {
  tests: ComparedTest[];
  totals: SideFigures[];
  /** How often luck alone would set two equal solvers this far apart. */
  pValue: number;
  /** The place of the better side; null if the difference may be noise. */
  better: 0 | 1 | null;
}

function meanOf(values: (number | null)[]): number | null {
  const sum = sumOf(values);
  return sum === null ? null : sum / values.filter((value) => value !== null).length;
}

/**
 * By how much the first side did better in each pair, by test. Unless the task is shown by its objective, that is a
 * share of the test's largest objective, so that all tests count alike. A side with no answer loses by as much as
 * any test is worth, so that no wins make up for as many crashes.
 */
function leadsIn(results: PairedResults[]): number[][] {
  let stake = 0;
  const margins = results.map(({ test, pairs }) => {
    const size = Math.max(...pairs.flat().map((objective) => Math.abs(objective ?? 0))) || 1;
    const unit = isShownByObjective(test.assess()) ? 1 : size;
    const sign = test.task.goal === 'maximize' ? 1 : -1;
    return pairs.map(([first, second]) => {
      const isTie = first === null || second === null || isSameObjective(first, second);
      const margin = isTie ? 0 : (sign * (first - second)) / unit;
      stake = Math.max(stake, size / unit, Math.abs(margin));
      return { margin, answers: Number(first !== null) - Number(second !== null) };
    });
  });
  return margins.map((pairs) => pairs.map(({ margin, answers }) => margin + answers * stake));
}

function comparedTest({ test, pairs, parameters }: PairedResults, leads: number[]): ComparedTest {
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

/** `leads` are the first side's on each test. Results that are `exact` have no noise, so any lead counts. */
export function weigh(all: PairedResults[], areExact = false): Weighing & { leads: number[] } {
  const results = all.filter(({ pairs }) => pairs.length > 0);
  const leads = leadsIn(results);
  const tests = results.map((one, index) => comparedTest(one, leads[index]));
  const pValue = areExact ? 0 : signFlipChance(leads.flat());
  const lead = sumBy(leads.flat(), Number);
  return {
    tests,
    totals: [0, 1].map((side) => totalOf(tests.map((test) => test.sides[side]))),
    pValue,
    better: pValue < SIGNIFICANCE && lead !== 0 ? (lead > 0 ? 0 : 1) : null,
    leads: leads.map((own) => sumBy(own, Number)),
  };
}

export function describeEvidence(pairs: number, pValue: number): string {
  return `${plural(pairs, 'pair')}, p ${pValue < 0.001 ? '< 0.001' : `= ${pValue.toPrecision(2)}`}`;
}
