import { UserError } from '../base/errors.js';
import { signFlipChance } from '../base/sign-flip.js';
import { ComparisonLoop, type ComparisonSettings, type PairedResults } from '../commands/compare.js';
import { type RunEvents, type RunOptions, runWorkspace } from '../commands/run/run.js';
import type { Values } from '../model/parameters.js';
import { type Goal, isShownByObjective, sumOf } from '../model/scoring.js';
import type { RunSummary } from './summary.js';

/** A difference is claimed if luck would give it less often than this. Lower claims less, both wrongly and rightly. */
export const SIGNIFICANCE = 0.02;

export interface CompareOptions
  extends
    Omit<RunOptions, 'selectors' | 'target' | 'patience' | 'solvers' | 'set'>,
    Omit<ComparisonSettings, 'sides'> {}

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
    const scores = objectives.map((objective) => test.assess(objective, true).score);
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

/** Runs two solvers or settings from scratch on the selected tests of one task, and says whether they differ. */
export async function compare(
  selector: string,
  sides: [string, string],
  options: CompareOptions = {},
  events?: RunEvents,
): Promise<Comparison> {
  const { seeds, secondsEach } = options;
  if (seeds !== undefined && !(Number.isSafeInteger(seeds) && seeds > 0))
    throw new UserError('seeds must be a whole number, 1 or more');
  if (secondsEach !== undefined && !(secondsEach > 0)) throw new UserError('secondsEach must be more than 0');
  let results: PairedResults[] = [];
  const run = await runWorkspace(
    { ...options, selectors: [selector] },
    events,
    (tests, executor, settings) => {
      if (tests.length === 0) throw new UserError(`no input of ${selector} can be used`);
      const loop = new ComparisonLoop(tests, executor, settings, { sides, seeds, secondsEach });
      results = loop.results;
      return loop;
    },
  );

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
