import type { Limit } from '../base/budget.js';
import { oncePerSubject, UserError } from '../base/errors.js';
import { listed, quote } from '../base/text/format.js';
import { solverRecordIn } from '../model/record.js';
import type { Solver } from '../model/solver.js';
import type { Task } from '../model/task.js';
import { type Comparison, comparisonOf, type PairedResults } from '../report/comparison.js';
import type { Assignment } from '../schedule/assignment.js';
import { checkPins, parseValues, type PinnedSolver, pinnedValuesOf } from '../schedule/pins.js';
import type { Ending } from '../schedule/stopping.js';
import { lendersAmong, valuesFor } from '../schedule/tuning/values.js';
import type { TestEntry } from '../store/test-entry.js';
import type { RunSettings } from './options.js';
import type { Plan } from './run/driver.js';
import { type RunEvents, type RunOptions, runWorkspace } from './run/run.js';
import { RunningSlice } from './run/running-slice.js';
import { isSuited, search, type SearchScope } from './run/search-plan.js';

/** Unless told, it makes at least this many pairs of slices. Fewer miss small differences; more take longer. */
const LEAST_PAIRS = 20;
/** With one seed, a test's row would show only luck. */
const LEAST_SEEDS = 2;
const DEFAULT_SECONDS_EACH = 1;
/** Of a given time, the rest is for starting and judging the slices. */
const SHARE_FOR_SLICES = 0.85;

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

function sideOf(text: string, task: Task): PinnedSolver {
  const { solvers } = task;
  const named = solvers.find(
    ({ name }) => text.startsWith(name) && /^([:, ]|$)/.test(text.slice(name.length)),
  );
  const rest = named ? text.slice(named.name.length + 1) : text;
  const set = rest === '' ? {} : parseValues(rest);
  if (!named && !set) checkPins([task], { solvers: [text] });
  if (!set) throw new UserError(`write a solver's values as in NAME:heat=3,order=near, not ${quote(text)}`);
  checkPins([task], { solvers: named && [named.name], set });
  const takesAll = (solver: Solver): boolean =>
    Object.keys(pinnedValuesOf(solver, { set })).length === Object.keys(set).length;
  const fitting = named ? [named] : solvers.filter(takesAll);
  if (fitting.length !== 1)
    throw new UserError(`name the solver of ${quote(text)}, as in ${solvers[0].name}:${text}`);
  return { solver: fitting[0], pinned: pinnedValuesOf(fitting[0], { set }) };
}

/** Runs two solvers from scratch on the same tests, seeds and budgets. Their answers are judged and kept as in any run. */
class ComparisonPlan implements Plan {
  readonly results: PairedResults[];
  private readonly solvers: Solver[];
  private waiting: Job[] | undefined;
  private limit: Limit | undefined;
  private readonly running = new Map<Assignment, Job>();
  private readonly warnOnce: (subject: string, message: string) => void;

  constructor(
    { tests, recordsElsewhere }: SearchScope,
    private readonly names: [string, string],
    private readonly settings: RunSettings & CompareOptions,
  ) {
    const { warn } = settings;
    const sides = names.map((text) => sideOf(text, tests[0].task));
    const suited = tests.filter((test) => sides.every(({ solver }) => isSuited(solver, test, warn)));
    if (suited.length === 0) throw new UserError('there is no input that both solvers are for');
    const others = tests.filter((test) => !suited.includes(test)).map(({ label }) => label);
    if (others.length > 0) warn(`left out, since a solver is not for them: ${listed(others)}`);

    const lenders = lendersAmong(tests, recordsElsewhere);
    this.results = suited.map((test) => ({
      test,
      parameters: sides.map((side) =>
        valuesFor(test, side, solverRecordIn(test.record, side.solver.name), lenders),
      ),
      pairs: [],
    }));
    this.solvers = sides.map(({ solver }) => solver);
    this.warnOnce = oncePerSubject(warn);
  }

  next(elapsed: number, capacity: number): Assignment<TestEntry> | undefined {
    if (capacity === 0) return undefined;
    this.limit ??= this.limitFor(Math.ceil(this.jobs.length / capacity), elapsed);
    const job = this.jobs.shift();
    if (!job) return undefined;
    const { test, parameters } = job.results;
    const seed = JSON.stringify([this.settings.seed, 'compare', test.label, job.seed]);
    const choice = {
      solver: this.solvers[job.side],
      parameters: parameters[job.side],
      isFromScratch: true,
      seed,
    };
    const assignment = { test, choice, limit: this.limit };
    this.running.set(assignment, job);
    return assignment;
  }

  finish({ assignment, test, fault, objective, cutShortBy }: RunningSlice): void {
    const job = this.running.get(assignment);
    if (!job) return;
    const { results, side, pair } = job;
    this.running.delete(assignment);
    if (fault) this.warnOnce(`${test.label}, ${this.names[side]}`, `a slice failed: ${fault.message}`);
    if (fault && fault.culprit !== 'test') this.jobs.unshift(job);
    else if (cutShortBy !== 'stop') pair.set(side, objective);
    if (pair.size === 2) results.pairs.push([pair.get(0) ?? null, pair.get(1) ?? null]);
  }

  endingAt(_: number, isIdle: boolean): Ending | undefined {
    return isIdle && this.jobs.length === 0 ? 'done' : undefined;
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
 * `SOLVER`, `SOLVER:heat=3,order=near`, or only values if one solver has them.
 */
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
  const run = await runWorkspace({ ...options, selectors: [selector] }, events, (driver, scope) => {
    if (scope.tests.length === 0) throw new UserError(`no input of ${selector} can be used`);
    const plan = new ComparisonPlan(scope, sides, { ...driver.settings, seeds, secondsEach });
    results = plan.results;
    return async () => {
      await search(driver, scope, { ...driver.settings, steps: 0 });
      return driver.drive(plan);
    };
  });
  return comparisonOf(sides, results, run);
}
