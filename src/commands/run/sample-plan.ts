import { Repeats } from '../../base/text/repeats.js';
import { type Sample, solverRecordIn } from '../../model/record.js';
import { secondsOf, type Solver } from '../../model/solver.js';
import type { Task } from '../../model/task.js';
import { isSettled } from '../../model/test-state.js';
import { describeEdit, editOf } from '../../report/edits.js';
import type { Assignment } from '../../schedule/assignment.js';
import { type PinnedSolver, pinnedSolversOf, pinnedValuesOf } from '../../schedule/pins.js';
import {
  isRepeatable,
  pairsOn,
  quotaFor,
  samplesOn,
  valuesLike,
  versionBefore,
} from '../../schedule/samples.js';
import { FIRST_SLICE } from '../../schedule/slice-length.js';
import type { Ending } from '../../schedule/stopping.js';
import { lendersAmong, valuesFor } from '../../schedule/tuning/values.js';
import type { TestEntry } from '../../store/test-entry.js';
import type { Driver, Plan } from './driver.js';
import type { RunningSlice } from './running-slice.js';

/** The most of a run that goes on gathering samples. Moves lose more by short slices than programs and functions do. */
const SHARE_FOR_SAMPLES = { search: 0.1, function: 0.25, program: 0.25 };
/** So in a short run their samples take this share of it each, but no less time than lets a cooling work. */
const SAMPLE_OF_MOVES = { share: 1 / 300, leastSeconds: 0.03 };
/** Of the time that is left after an edit. */
const SHARE_FOR_REPEATS = 0.5;
/** A slice gives way to repeats if it has run for less than this and has more left. More would throw more work away. */
const GIVE_WAY_SECONDS = 3;

/** What this plan needs of a search's scope. */
interface Scope {
  readonly tests: TestEntry[];
  readonly isOpening?: boolean;
  noteEnd?(slice: RunningSlice): void;
}

/** The present version of one solver, with the tests that it is for. */
interface Subject extends PinnedSolver {
  tests: TestEntry[];
  isFor: Set<TestEntry>;
  before: string | undefined;
  /** The samples of the version before that it has yet to repeat. */
  due: Repeat[];
  /** The second of the run by which its repeats must end. */
  repeatsEnd: number;
  /** It has just been edited, and the user has yet to hear how it does. */
  isNews: boolean;
  /** The tests on which it has had a whole slice in this run, and which may lack samples. */
  searched: Set<TestEntry>;
  /** The second of the run at which its first slice ended. */
  warmAt?: number;
}

interface Repeat {
  test: TestEntry;
  sample: Sample;
}

function isOpen(test: TestEntry): boolean {
  return !test.isWithdrawn && !isSettled(test);
}

/** `whole` is the time of all threads in the run. */
function sampleSecondsOf({ kind, leastSeconds = 0 }: Solver, whole: number): number {
  if (kind !== 'search') return Math.max(FIRST_SLICE.seconds, leastSeconds);
  return Math.min(FIRST_SLICE.seconds, Math.max(SAMPLE_OF_MOVES.share * whole, SAMPLE_OF_MOVES.leastSeconds));
}

/**
 * Adds to a search the short slices that show whether an edit has helped. A new version first repeats the samples of
 * the one before. One that has too few of its own gets more, for the sake of the next.
 */
class SamplePlan implements Plan {
  /** By task, once its saved answers are judged. */
  private subjects = new Map<string, Subject[]>();
  private readonly seen = new WeakSet<TestEntry>();
  private readonly repeats = new Map<Assignment, Repeat & { subject: Subject }>();
  /** One at a time, since a solver may take far longer than it is given. */
  private topUp: Assignment | undefined;
  private readonly topUpSeconds = { search: 0, function: 0, program: 0 };
  /** Each running slice, with the second at which it began. */
  private readonly running = new Map<Assignment, number>();
  /** By version of a task. */
  private readonly mistakes = new WeakMap<Task, Repeats>();

  constructor(
    private readonly search: Plan,
    private readonly driver: Driver,
    private readonly scope: Scope,
    private readonly suits: (solver: Solver, test: TestEntry) => boolean,
  ) {}

  next(elapsed: number, capacity: number): Assignment<TestEntry> | undefined {
    const assignment = capacity === 0 ? this.search.next(elapsed, 0) : this.choose(elapsed, capacity);
    if (assignment) this.running.set(assignment, elapsed);
    return assignment;
  }

  isNeeded(assignment: Assignment<TestEntry>): boolean {
    const { subject, sample } = this.repeats.get(assignment) ?? {};
    // Nobody knows how long a limit in steps will take.
    if (subject && sample && 'steps' in sample.limit && this.driver.elapsed > subject.repeatsEnd)
      return false;
    return !this.isInTheWay(assignment) && (this.search.isNeeded?.(assignment) ?? true);
  }

  finish(slice: RunningSlice, elapsed: number): void {
    const { assignment, test, sample, fault } = slice;
    const repeat = this.repeats.get(assignment);
    const subject = this.subjects
      .get(test.task.name)
      ?.find((one) => one.solver === assignment.choice?.solver);
    const isCold = subject !== undefined && this.isCold(slice, subject);
    if (subject) subject.warmAt ??= elapsed;
    this.running.delete(assignment);
    if (sample && !isCold && subject?.isFor.has(test) && !test.isWithdrawn) {
      const { name, isOnce } = subject.solver;
      if (repeat || isOnce || samplesOn(test, name).length < quotaFor(subject.tests))
        test.recorder.addSample(name, sample);
    }
    if (repeat) {
      this.repeats.delete(assignment);
      if (isCold || (fault && fault.culprit !== 'test')) repeat.subject.due.push(repeat);
      if (test.isWithdrawn || repeat.sample.objective === null) return;
      this.scope.noteEnd?.(slice);
      this.tellOfFault(slice, 'it fails where the version before did not');
    } else if (assignment === this.topUp) {
      this.topUp = undefined;
      if (!test.isWithdrawn) this.tellOfFault(slice, 'a slice from scratch failed');
      if (assignment.choice) this.topUpSeconds[assignment.choice.solver.kind] += slice.seconds;
    } else {
      if (slice.isComplete && !slice.isUnsuited && subject?.isFor.has(test)) subject.searched.add(test);
      this.search.finish(slice, elapsed);
    }
  }

  endingAt(elapsed: number, isIdle: boolean): Ending | undefined {
    this.meetTests(elapsed);
    for (const subject of this.all) {
      const fits = ({ sample }: Repeat): boolean =>
        elapsed + ('seconds' in sample.limit ? sample.limit.seconds : 0) <= subject.repeatsEnd;
      subject.due = subject.due.filter((repeat) => isOpen(repeat.test) && fits(repeat));
      if (subject.isNews && !this.isWaiting(subject)) this.tell(subject);
    }
    return this.search.endingAt(elapsed, isIdle && !this.nextRepeat());
  }

  /** Moves run many times slower until the engine has compiled them. One such result would swamp a dozen pairs. */
  private isCold(
    { assignment, sample, fault }: RunningSlice,
    { solver, warmAt = Infinity }: Subject,
  ): boolean {
    const isTimed = solver.kind === 'search' && sample !== undefined && 'seconds' in sample.limit;
    return isTimed && !fault && (this.running.get(assignment) ?? 0) < warmAt;
  }

  private tellOfFault({ assignment: { choice }, test: { task }, fault }: RunningSlice, what: string): void {
    const mistakes = this.mistakes.get(task) ?? new Repeats(this.driver.settings.warn, 'test');
    this.mistakes.set(task, mistakes);
    if (fault?.culprit === 'test')
      mistakes.tell(`${task.name}, ${choice?.solver.name}: ${what}: ${fault.message}`);
  }

  private get all(): Subject[] {
    return [...this.subjects.values()].flat();
  }

  private get isInSteps(): boolean {
    return this.driver.settings.steps !== undefined;
  }

  /** While an edited task's answers were being judged, long slices may have taken every thread. */
  private isInTheWay(assignment: Assignment): boolean {
    const { test, choice, limit } = assignment;
    if (this.isInSteps || !limit || choice?.solver.isOnce || this.repeats.has(assignment)) return false;
    const age = this.driver.elapsed - (this.running.get(assignment) ?? 0);
    const waiting = secondsOf(limit) - age > GIVE_WAY_SECONDS ? this.nextRepeat() : undefined;
    return waiting !== undefined && (age < GIVE_WAY_SECONDS || waiting.test.task === test.task);
  }

  private meetTests(elapsed: number): void {
    if (this.isInSteps && this.scope.isOpening) return;
    if (this.scope.tests.every((test) => this.seen.has(test) || !test.task.code)) return;
    const own = this.scope.tests.filter(({ task }) => task.code);
    for (const [task, tests] of Map.groupBy(own, (test) => test.task)) {
      if (tests.every((test) => this.seen.has(test)) || !tests.every((test) => test.isJudged)) continue;
      for (const test of tests) this.seen.add(test);
      const solvers = pinnedSolversOf(task, this.driver.settings);
      this.subjects.set(
        task.name,
        solvers.flatMap((solver) => this.subjectOf(solver, tests, elapsed) ?? []),
      );
    }
  }

  private subjectOf(solver: Solver, all: TestEntry[], elapsed: number): Subject | undefined {
    const { settings, edited } = this.driver;
    const { name, isOnce } = solver;
    const tests = all.filter((test) => this.suits(solver, test));
    if (tests.length === 0) return undefined;
    const own = { solver, pinned: pinnedValuesOf(solver, settings) };
    const before = versionBefore(tests, name);
    const isEdited = tests.map(({ recorder }) => recorder.noteVersion(name)).includes(true);
    const paired = isOnce || !before ? [] : tests.filter((test) => samplesOn(test, name, before).length > 0);
    const due = paired.flatMap((test) =>
      pairsOn(test, name, before ?? '')
        .filter(([sample]) => sample.seed !== null && isRepeatable(sample, own, this.isInSteps))
        .slice(0, quotaFor(paired))
        .flatMap(([sample, again]) => (again || !isOpen(test) ? [] : [{ test, sample }])),
    );
    const isNews = isEdited || due.length > 0;
    if (isNews) edited.add(`${tests[0].task.name}/${name}`);
    const repeatsEnd = elapsed + SHARE_FOR_REPEATS * ((settings.seconds ?? Infinity) - elapsed);
    return { ...own, tests, isFor: new Set(tests), before, due, repeatsEnd, isNews, searched: new Set() };
  }

  /** Whether more of its pairs are to come. Those of a `once` solver come from the search. */
  private isWaiting(subject: Subject): boolean {
    const { solver, tests, before = '', due } = subject;
    if (tests.some(({ isWithdrawn }) => isWithdrawn)) return true;
    if (!solver.isOnce)
      return due.length > 0 || [...this.repeats.values()].some((one) => one.subject === subject);
    return tests.some(
      (test) => isOpen(test) && pairsOn(test, solver.name, before).some(([, again]) => !again),
    );
  }

  private tell(subject: Subject): void {
    const { selection, settings } = this.driver;
    const edit = selection && editOf(selection.root, subject.tests, subject.solver);
    if (edit) settings.warn(describeEdit(edit));
    subject.isNews = false;
  }

  private choose(elapsed: number, capacity: number): Assignment<TestEntry> | undefined {
    const repeat = this.nextRepeat();
    if (repeat) return this.startRepeat(repeat);
    if (!this.isInSteps) return this.startTopUp(elapsed, capacity) ?? this.search.next(elapsed, capacity);
    if (this.repeats.size === 0 && this.all.every(({ due }) => due.length === 0))
      return this.search.next(elapsed, capacity);
    // Only first looks may run beside repeats, or timing would decide what a search starts from.
    return (
      this.search.next(elapsed, 0) ??
      (this.running.size > 0 ? undefined : this.search.next(elapsed, capacity))
    );
  }

  private nextRepeat(): (Repeat & { subject: Subject }) | undefined {
    const isReady = ({ test }: Repeat): boolean =>
      test.record.hasFirstLook && !test.isWithdrawn && !(this.isInSteps && this.driver.isRunning(test));
    for (const subject of this.all) {
      const repeat = subject.due.find(isReady);
      if (repeat) return { ...repeat, subject };
    }
    return undefined;
  }

  private startRepeat(repeat: Repeat & { subject: Subject }): Assignment<TestEntry> {
    const { test, sample, subject } = repeat;
    const { seed, limit, horizon } = sample;
    const parameters = valuesLike(sample.parameters, subject);
    const choice = { solver: subject.solver, parameters, isFromScratch: true, seed: seed ?? undefined };
    const assignment = { test, choice, limit, horizon };
    subject.due.splice(
      subject.due.findIndex((one) => one.sample === sample),
      1,
    );
    this.repeats.set(assignment, repeat);
    return assignment;
  }

  private startTopUp(elapsed: number, capacity: number): Assignment<TestEntry> | undefined {
    const { seconds: deadline } = this.driver.settings;
    for (const subject of this.topUp ? [] : this.all) {
      const { solver, tests } = subject;
      const seconds = sampleSecondsOf(solver, capacity * (deadline ?? Infinity));
      const allowed = SHARE_FOR_SAMPLES[solver.kind] * capacity * (deadline ?? elapsed);
      const isTooLong =
        this.topUpSeconds[solver.kind] + seconds > allowed || elapsed + seconds > (deadline ?? Infinity);
      const test = solver.isOnce || isTooLong ? undefined : this.lackingSamples(subject);
      if (!test) continue;
      const parameters = valuesFor(test, subject, solverRecordIn(test.record, solver.name), (borrower) =>
        lendersAmong(tests)(borrower),
      );
      return (this.topUp = { test, choice: { solver, parameters, isFromScratch: true }, limit: { seconds } });
    }
    return undefined;
  }

  /**
   * A solver that is failing gets no more, nor does one that finds nothing from scratch. The search goes first, so
   * that short runs in a row still reach every test.
   */
  private lackingSamples({ solver: { name }, tests, searched }: Subject): TestEntry | undefined {
    for (const test of searched) {
      const { failure } = solverRecordIn(test.record, name);
      const samples = samplesOn(test, name);
      const isWorking = failure === undefined && samples.at(-1)?.objective !== null;
      if (samples.length < quotaFor(tests) && isWorking && test.record.hasFirstLook && isOpen(test))
        return test;
      searched.delete(test);
    }
    return undefined;
  }
}

/** A search's plan, with samples where there is a workspace to keep them and they would be fair. */
export function withSamples(
  search: Plan,
  driver: Driver,
  scope: Scope,
  { steps, checkMoves }: Driver['settings'],
  suits: (solver: Solver, test: TestEntry) => boolean,
): Plan {
  return driver.selection && steps !== 0 && !checkMoves
    ? new SamplePlan(search, driver, scope, suits)
    : search;
}
