import type { Limit } from '../base/budget.js';
import { oncePerSubject, UserError } from '../base/errors.js';
import { listed } from '../base/text/format.js';
import { solverRecordIn } from '../model/record.js';
import { secondsOf, STEPS_PER_SECOND } from '../model/solver.js';
import { isSuited } from '../model/test-state.js';
import { type PairedResults, weigh } from '../report/comparison.js';
import type { Comparison } from '../report/terminal/comparison.js';
import type { Assignment } from '../schedule/assignment.js';
import { valuesLike } from '../schedule/samples.js';
import type { Ending } from '../schedule/stopping.js';
import { lendersAmong, valuesFor } from '../schedule/tuning/values.js';
import { type Side, sidesOf } from './compare-sides.js';
import type { RunSettings } from './options.js';
import type { Plan } from './run/driver.js';
import { type RunEvents, type RunOptions, runWorkspace } from './run/run.js';
import { RunningSlice } from './run/running-slice.js';
import { search, type SearchScope } from './run/search-plan.js';
import { seedFor, type VersionedAssignment } from './run/slice-of.js';

/** Unless told, it makes at least this many pairs of slices. Fewer miss small differences; more take longer. */
const LEAST_PAIRS = 20;
/** With one seed, a test's row would show only luck. */
const LEAST_SEEDS = 2;
const DEFAULT_SECONDS_EACH = 1;
/** Of a given time, the rest is for starting and judging the slices. */
const SHARE_FOR_SLICES = 0.85;
/** A side has overrun if its slices take this many times as long as they were given, and as the other side's. */
const OVERRUN = 1.5;

export interface CompareOptions extends Omit<
  RunOptions,
  'selectors' | 'target' | 'patience' | 'solvers' | 'set'
> {
  /** How often each side runs on each test. */
  seeds?: number;
  /** The length of each slice. */
  secondsEach?: number;
}

/** One side's slice for one seed. */
interface Job {
  results: PairedResults;
  side: number;
  seed: number;
  /** Shared with the other side's job, and filled in as each ends. */
  pair: Map<number, number | null>;
}

/** Runs two solvers from scratch on the same tests, seeds and budgets. Their answers are judged and kept as in any run. */
class ComparisonPlan implements Plan {
  readonly results: PairedResults[];
  /** How long each side's slices took. */
  private readonly seconds: number[][] = [[], []];
  private waiting: Job[] | undefined;
  private limit: Limit | undefined;
  private readonly running = new Map<Assignment, Job>();
  private readonly warnOnce: (subject: string, message: string) => void;

  constructor(
    { tests, recordsElsewhere }: SearchScope,
    private readonly sides: Side[],
    private readonly settings: RunSettings & CompareOptions,
  ) {
    const { warn } = settings;
    const suited = tests.filter((test) => sides.every(({ solver }) => isSuited(solver, test, warn)));
    if (suited.length === 0) throw new UserError('there is no input that both solvers are for');
    const others = tests.filter((test) => !suited.includes(test)).map(({ label }) => label);
    if (others.length > 0) warn(`left out, since a solver is not for them: ${listed(others)}`);

    const lenders = lendersAmong(tests, recordsElsewhere);
    this.results = suited.map((test) => ({
      test,
      parameters: sides.map((side) => {
        // The trials are the present version's, and an earlier one gets the same values where it can take them.
        const { name } = side.solver;
        const solver = test.task.solvers.find((one) => one.name === name) ?? side.solver;
        const pinned = side.earlier ? {} : side.pinned;
        return valuesLike(
          valuesFor(test, { solver, pinned }, solverRecordIn(test.record, name), lenders),
          side,
        );
      }),
      pairs: [],
    }));
    this.warnOnce = oncePerSubject(warn);
  }

  next(elapsed: number, capacity: number): VersionedAssignment | undefined {
    if (capacity === 0) return undefined;
    this.limit ??= this.madeFair(this.limitFor(Math.ceil(this.jobs.length / capacity), elapsed));
    const job = this.jobs.shift();
    if (!job) return undefined;
    const { test, parameters } = job.results;
    const { solver, earlier } = this.sides[job.side];
    const seed = seedFor(solver, JSON.stringify([this.settings.seed, 'compare', test.label, job.seed]));
    const choice = { solver, parameters: parameters[job.side], isFromScratch: true, seed };
    const assignment = { test, choice, limit: this.limit, earlier };
    this.running.set(assignment, job);
    return assignment;
  }

  finish({ assignment, test, fault, objective, cutShortBy, seconds }: RunningSlice): void {
    const job = this.running.get(assignment);
    if (!job) return;
    const { results, side, pair } = job;
    this.running.delete(assignment);
    if (fault) this.warnOnce(`${test.label}, ${this.sides[side].label}`, `a slice failed: ${fault.message}`);
    if (fault && fault.culprit !== 'test') this.jobs.unshift(job);
    else if (cutShortBy !== 'stop') pair.set(side, fault ? null : objective);
    this.seconds[side].push(seconds);
    if (pair.size === 2) results.pairs.push([pair.get(0) ?? null, pair.get(1) ?? null]);
  }

  endingAt(_: number, isIdle: boolean): Ending | undefined {
    return isIdle && this.jobs.length === 0 ? 'done' : undefined;
  }

  /** Goes by medians, since a thread's first slice also loads the task. */
  warnOfOverruns(): void {
    const { limit, sides } = this;
    if (!limit || 'steps' in limit) return;
    const took = this.seconds.map((all) => all.toSorted((one, other) => one - other)[(all.length - 1) >> 1]);
    for (const [side, { label }] of sides.entries())
      if (took[side] > OVERRUN * Math.max(limit.seconds, took[1 - side]))
        this.settings.warn(
          `the times differ: ${label} took ${took[side].toFixed(2)} s for a slice of ${limit.seconds.toFixed(2)} s`,
        );
  }

  /** A program takes its `minSeconds` however short its slice is, so the other side must have as long. */
  private madeFair(limit: Limit): Limit {
    const least = this.sides.map(({ solver }) => solver.leastSeconds ?? 0);
    const seconds = Math.max(...least);
    if (seconds <= secondsOf(limit)) return limit;
    const steps = Math.ceil(seconds * STEPS_PER_SECOND);
    const length = 'steps' in limit ? `${steps} steps` : `${seconds.toFixed(2)} s`;
    const { label } = this.sides[least.indexOf(seconds)];
    this.settings.warn(
      `both sides get ${length} for a slice, since the minSeconds of ${label} allows no less`,
    );
    return 'steps' in limit ? { steps } : { seconds };
  }

  /** A pair runs side by side, and the sides take turns to go first, so that a change in the machine's speed favours neither. */
  private get jobs(): Job[] {
    const { seeds = Math.max(Math.ceil(LEAST_PAIRS / this.results.length), LEAST_SEEDS) } = this.settings;
    const open = this.results.filter(({ test }) => test.isJudged && test.record.hasFirstLook);
    return (this.waiting ??= Array.from({ length: seeds }).flatMap((_, seed) =>
      open.flatMap((results, index) => {
        const pair = new Map<number, number | null>();
        return ((seed + index) % 2 === 0 ? [0, 1] : [1, 0]).map((side) => ({ results, side, seed, pair }));
      }),
    ));
  }

  private limitFor(rounds: number, elapsed: number): Limit {
    const { steps, seconds, secondsEach } = this.settings;
    if (steps !== undefined) return { steps };
    const fitted =
      seconds === undefined ? DEFAULT_SECONDS_EACH : (SHARE_FOR_SLICES * (seconds - elapsed)) / rounds;
    return { seconds: secondsEach ?? fitted };
  }
}

/**
 * Runs two solvers or settings from scratch on the selected tests of one task, and says whether they differ. A side is
 * `SOLVER`, `SOLVER:heat=3,order=near`, or only values if one solver has them. `SOLVER@3` and `SOLVER@previous` are
 * earlier versions. With no sides, the version before is set against the present one.
 */
export async function compare(
  selector: string,
  sides: readonly [string?, string?] = [],
  options: CompareOptions = {},
  events?: RunEvents,
): Promise<Comparison> {
  const { seeds, secondsEach } = options;
  if (seeds !== undefined && !(Number.isSafeInteger(seeds) && seeds > 0))
    throw new UserError('seeds must be a whole number, 1 or more');
  if (secondsEach !== undefined && !(secondsEach > 0)) throw new UserError('secondsEach must be more than 0');
  let results: PairedResults[] = [];
  let labels: string[] = [];
  const run = await runWorkspace({ ...options, selectors: [selector] }, events, (driver, scope) => {
    const { selection, settings } = driver;
    if (!selection || scope.tests.length === 0) throw new UserError(`no input of ${selector} can be used`);
    const loadSides = sidesOf(sides, scope.tests[0].task, selection);
    return async () => {
      const loaded = await loadSides();
      const plan = new ComparisonPlan(scope, loaded, { ...settings, seeds, secondsEach });
      [results, labels] = [plan.results, loaded.map(({ label }) => label)];
      await search(driver, scope, { ...settings, steps: 0 });
      return driver.drive(plan).finally(() => plan.warnOfOverruns());
    };
  });
  const { tests, totals, pValue, better } = weigh(results);
  const goal = results[0].test.task.goal ?? 'minimize';
  return { sides: [labels[0], labels[1]], goal, tests, totals, pValue, better, run };
}
