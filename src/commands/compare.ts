import { setTimeout as sleep } from 'node:timers/promises';
import type { Limit } from '../base/budget.js';
import { reasonOf, UserError } from '../base/errors.js';
import { listed, quote } from '../base/text/format.js';
import type { Executor } from '../execute/executor.js';
import type { Values } from '../model/parameters.js';
import type { Solver } from '../model/solver.js';
import type { Task } from '../model/task.js';
import { checkPins, parseValues, pinnedValuesOf } from '../schedule/pins.js';
import { isSuited } from '../schedule/solver-queue.js';
import type { Ending } from '../schedule/stopping.js';
import { Tuning } from '../schedule/tuning/values.js';
import type { StartupJudging } from '../store/startup-judging.js';
import type { TestEntry } from '../store/test-entry.js';
import { Driver, type RunLoop, type RunSettings, WATCH_INTERVAL_MS } from './run/driver.js';
import { RunningSlice } from './run/running-slice.js';

/** Unless told, it makes at least this many pairs of slices. Fewer miss small differences; more take longer. */
const LEAST_PAIRS = 20;
/** With one seed, a test's row would show only luck. */
const LEAST_SEEDS = 2;
const DEFAULT_SECONDS_EACH = 1;
/** Of a given time, the rest is for starting and judging the slices. */
const SHARE_FOR_SLICES = 0.85;

export interface ComparisonSettings {
  /** Each is `SOLVER`, `SOLVER:heat=3,order=near`, or only values if one solver has them. */
  sides: [string, string];
  /** How often each side runs on each test. */
  seeds?: number;
  /** The length of each slice. */
  secondsEach?: number;
}

/** What the two sides did on one test. */
export interface PairedResults {
  test: TestEntry;
  parameters: Values[];
  /** For each seed, the two objectives. Null where a side gave no valid answer. */
  pairs: (number | null)[][];
}

interface Side {
  solver: Solver;
  pinned: Values;
}

/** One side's slice for one seed. */
interface Job {
  results: PairedResults;
  side: number;
  seed: number;
  /** Shared with the other side's job, and filled in as each ends. */
  pair: Map<number, number | null>;
}

function sideOf(text: string, task: Task): Side {
  const solvers = task.solvers;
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
export class ComparisonLoop implements RunLoop {
  readonly results: PairedResults[];
  private readonly sides: Side[];
  private readonly runningSlices = new Set<RunningSlice>();
  private readonly warned = new Set<string>();
  private wake = (): void => undefined;

  constructor(
    private readonly tests: TestEntry[],
    private readonly executor: Executor,
    private readonly settings: RunSettings,
    private readonly comparison: ComparisonSettings,
  ) {
    const { task } = tests[0];
    const sides = (this.sides = comparison.sides.map((text) => sideOf(text, task)));
    const suited = tests.filter((test) => sides.every(({ solver }) => isSuited(solver, test)));
    if (suited.length === 0) throw new UserError('there is no input that both solvers are for');
    const others = tests.filter((test) => !suited.includes(test)).map(({ label }) => label);
    if (others.length > 0) settings.warn(`left out, since a solver is not for them: ${listed(others)}`);
    const tuning = new Tuning(tests, settings);
    this.results = suited.map((test) => ({
      test,
      parameters: sides.map(({ solver, pinned }) => tuning.bestValues(test, solver, pinned)),
      pairs: [],
    }));
  }

  get elapsed(): number {
    return (performance.now() - this.settings.startedAt) / 1000;
  }

  isRunning(test: TestEntry): boolean {
    return [...this.runningSlices].some((running) => running.test === test);
  }

  async drive(judging: StartupJudging): Promise<Ending> {
    const { tests, executor, settings } = this;
    await judging.done;
    await new Driver(tests, executor, { ...settings, steps: 0 }).drive();
    while (executor.capacity === 0 && !this.ending) await sleep(WATCH_INTERVAL_MS);
    const jobs = this.jobs();
    const limit = this.limitFor(jobs.length);
    const watch = setInterval(() => this.wake(), WATCH_INTERVAL_MS);
    while (this.runningSlices.size > 0 || (jobs.length > 0 && !this.ending)) {
      if (this.ending) for (const running of this.runningSlices) running.stop();
      else
        for (const job of jobs.splice(0, executor.capacity - this.runningSlices.size))
          void this.run(job, limit, jobs);
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    clearInterval(watch);
    return this.ending ?? 'done';
  }

  private get ending(): Ending | undefined {
    const { signal, seconds = Infinity } = this.settings;
    return signal?.aborted ? 'stopped' : this.elapsed >= seconds ? 'time' : undefined;
  }

  /** A pair runs side by side, and the sides take turns to go first, so that a change in the machine's speed favours neither. */
  private jobs(): Job[] {
    const open = this.results.filter(({ test }) => test.input.isJudged && test.hasFirstLook);
    const { seeds = Math.max(Math.ceil(LEAST_PAIRS / this.results.length), LEAST_SEEDS) } = this.comparison;
    return Array.from({ length: seeds }).flatMap((_, seed) =>
      open.flatMap((results, index) => {
        const pair = new Map<number, number | null>();
        return ((seed + index) % 2 === 0 ? [0, 1] : [1, 0]).map((side) => ({ results, side, seed, pair }));
      }),
    );
  }

  private limitFor(jobCount: number): Limit {
    const { steps, seconds } = this.settings;
    if (steps !== undefined) return { steps };
    const rounds = Math.ceil(jobCount / this.executor.capacity);
    const fitted =
      seconds === undefined ? DEFAULT_SECONDS_EACH : (SHARE_FOR_SLICES * (seconds - this.elapsed)) / rounds;
    return { seconds: this.comparison.secondsEach ?? fitted };
  }

  /** A job that is lost with its worker goes back to `waiting`. */
  private async run(job: Job, limit: Limit, waiting: Job[]): Promise<void> {
    const { results, side, pair } = job;
    const { test, parameters, pairs } = results;
    const seed = JSON.stringify([this.settings.seed, 'compare', test.label, job.seed]);
    const choice = {
      solver: this.sides[side].solver,
      parameters: parameters[side],
      isFromScratch: true,
      seed,
    };
    const running = new RunningSlice({ test, choice, limit }, this.settings);
    this.runningSlices.add(running);
    let isLost = false;
    try {
      await running.runOn(this.executor);
      this.executor.credit?.(running.slice);
    } catch (error) {
      isLost = (this.executor.blame?.(running.slice)?.culprit ?? 'test') !== 'test';
      const subject = `${test.label}, ${this.comparison.sides[side]}`;
      if (!this.warned.has(subject)) this.settings.warn(`${subject}: a slice failed: ${reasonOf(error)}`);
      this.warned.add(subject);
    }
    if (isLost) waiting.unshift(job);
    else if (running.cutShortBy !== 'stop') pair.set(side, running.objective);
    if (pair.size === 2) pairs.push([pair.get(0) ?? null, pair.get(1) ?? null]);
    this.runningSlices.delete(running);
    this.wake();
  }
}
