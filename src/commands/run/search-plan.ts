import { awakeTime } from '../../base/clock.js';
import { formatDuration } from '../../base/text/duration.js';
import { causeIn, Repeats } from '../../base/text/repeats.js';
import { formatValues } from '../../model/parameters.js';
import type { QueueUpdate } from '../../model/record.js';
import type { Solver } from '../../model/solver.js';
import { hasChoices } from '../../model/task.js';
import type { Test } from '../../model/test.js';
import { isSettled, isSuited, objectiveOf } from '../../model/test-state.js';
import type { Assignment } from '../../schedule/assignment.js';
import { pinnedSolversOf } from '../../schedule/pins.js';
import { Scheduler, type SchedulerSettings } from '../../schedule/scheduler.js';
import { type Ending, endingWithNoWork, hasReached } from '../../schedule/stopping.js';
import type { TestEntry } from '../../store/test-entry.js';
import type { RunSettings } from '../options.js';
import type { Driver, Plan } from './driver.js';
import type { Fault, RunningSlice } from './running-slice.js';
import { withSamples } from './sample-plan.js';
import { sparing } from './sparing-plan.js';

const NO_SOLVER =
  'the task has no solver: give its task.ts moves, a shape or solvers, or its task.json "solvers"';

/** The counts of repeated mistakes are told this far into a run, and then ever more seldom. */
const COUNTS = { firstSeconds: 30, growth: 4 };

/** What a search works on. In a run that follows edits, the lists are replaced as it goes. */
export interface SearchScope {
  readonly tests: TestEntry[];
  /** These and the tests that share their inputs. An answer file must be whole, so all get first answers. */
  readonly allTests?: TestEntry[];
  /** More tests are about to be ready. Each joins once its saved answers have been judged. */
  readonly isOpening?: boolean;
  readonly recordsElsewhere?: SchedulerSettings['recordsElsewhere'];
  /** Withdraws the tests whose programs have just been edited. */
  withdrawEdited?(): void;
  /** Is told of each slice that ends. */
  noteEnd?(slice: RunningSlice): void;
}

/** Names the test and, where there is a choice, the solver. */
function subjectOf({ test, choice }: Assignment): string {
  return choice && hasChoices(test.task) ? `${test.label}, ${choice.solver.name}` : test.label;
}

/** A run's slices, as the scheduler orders them. It records what they change, and tells the user what goes wrong. */
class SearchPlan implements Plan {
  readonly scheduler: Scheduler<TestEntry>;
  private readonly admitted = new Set<TestEntry>();
  /** By task, since its last edit. */
  private readonly mistakes = new Map<string, Repeats>();
  private countsDueAt = COUNTS.firstSeconds;
  private capacity = Infinity;
  private waitingInputs = new Map<string, number>();
  /** The slice that must make room for an untried solver. */
  private displaced: Pick<Assignment, 'test' | 'lane'> | undefined;
  private lastGain: { at: number; objectives: string } | undefined;

  constructor(
    private readonly scope: SearchScope,
    private readonly settings: RunSettings,
    private readonly failures: Map<Test, string>,
  ) {
    this.scheduler = new Scheduler(scope.tests, { ...settings, recordsElsewhere: scope.recordsElsewhere });
  }

  next(elapsed: number, capacity: number): Assignment<TestEntry> | undefined {
    this.capacity = capacity;
    this.displaced = undefined;
    const assignment = this.scheduler.next({ elapsed, capacity, waitingInputs: this.waitingInputs });
    if (!assignment?.test.isWithdrawn) return assignment;
    this.updateTests(elapsed);
    return this.next(elapsed, capacity);
  }

  isNeeded({ test, limit, lane }: Assignment<TestEntry>): boolean {
    const isDisplaced = this.displaced?.test === test && this.displaced.lane === lane;
    return !test.isWithdrawn && !isDisplaced && (!limit || !isSettled(test));
  }

  tellCounts(): void {
    for (const mistakes of this.mistakes.values()) mistakes.tellCounts();
  }

  finish(slice: RunningSlice, elapsed: number): void {
    const { assignment, test, fault, trouble } = slice;
    if (test.isWithdrawn) return;
    this.scope.noteEnd?.(slice);
    for (const warning of slice.warnings)
      this.mistakesOf(test).tell(`${test.task.name}: ${warning}`, causeIn(warning), test.label);
    if (fault) return test.recorder.requeue(this.takeBack(slice, fault, elapsed));
    if (slice.cutShortBy === 'time' && assignment.choice?.solver.isOnce)
      this.tell(assignment, ': it ran out of time, and will get longer at its next turn');
    if (trouble !== undefined) this.tell(assignment, `: ${trouble}; what it wrote is valid, and counts`);
    if (slice.isComplete) this.failures.delete(test);
    test.recorder.requeue(this.scheduler.finish(assignment, slice));
  }

  endingAt(elapsed: number, isIdle: boolean): Ending | undefined {
    const { scheduler, settings, failures } = this;
    if (elapsed >= this.countsDueAt) {
      this.tellCounts();
      this.countsDueAt *= COUNTS.growth;
    }
    const { isOpening = false } = this.scope;
    // For a run in steps to be repeatable, its slices must start from all that was saved.
    if (!isOpening || settings.steps === undefined) this.updateTests(elapsed);
    if (isOpening) return undefined;
    const tests = this.scope.tests.filter((test) => test.isJudged);
    // Neither the target nor the patience is a reason to leave a test with no answer.
    if (tests.every((test) => test.best ?? failures.has(test))) {
      if (settings.target !== undefined && hasReached(this.scope.tests, settings.target)) return 'target';
      if (this.isOutOfPatience(awakeTime() / 1000) && !scheduler.isImproving) return 'patience';
    }
    return isIdle && !scheduler.hasWork ? endingWithNoWork(tests, settings) : undefined;
  }

  private mistakesOf({ task: { name } }: Test): Repeats {
    const mistakes = this.mistakes.get(name) ?? new Repeats(this.settings.warn, 'test');
    this.mistakes.set(name, mistakes);
    return mistakes;
  }

  /** `words` follow the slice's subject. `gist` is what they share with others about the same mistake. */
  private tell(assignment: Assignment, words: string, gist = words): void {
    const { test, choice } = assignment;
    const cause = `${choice?.solver.name} ${causeIn(gist)}`;
    this.mistakesOf(test).tell(subjectOf(assignment) + words, cause, test.label);
  }

  private updateTests(elapsed: number): void {
    const { admitted, scheduler } = this;
    for (const test of [...admitted].filter(({ isWithdrawn }) => isWithdrawn)) {
      scheduler.withdraw(test, elapsed);
      this.mistakesOf(test).tellCounts();
      this.mistakes.delete(test.task.name);
      admitted.delete(test);
    }
    const { tests, allTests = tests } = this.scope;
    const judged = allTests.filter((test) => !admitted.has(test) && test.isJudged && !test.isWithdrawn);
    for (const test of judged) admitted.add(test);
    // Their saved answers are still being judged, or they are about to be opened again.
    const waiting = new Set(allTests.filter((test) => !admitted.has(test)).map(({ input }) => input));
    const byTask = Map.groupBy(waiting, ({ task }) => task.name);
    this.waitingInputs = new Map([...byTask].map(([name, { length }]) => [name, length]));
    if (judged.length === 0) return;
    // A checker program's first look does no work, so it is not worth a slice.
    for (const test of judged) if (test.task.isProgram) void test.lookIfNeeded();
    const selected = new Set(tests);
    scheduler.admit(judged, (test) => (selected.has(test) ? this.enrolSolvers(test) : []));
    this.displaced ??= scheduler.inTheWayOf(judged, { elapsed, capacity: this.capacity });
  }

  private enrolSolvers(test: TestEntry): Solver[] {
    const { task, recorder } = test;
    const solvers = pinnedSolversOf(task, this.settings).filter((one) =>
      isSuited(one, test, (message) => this.mistakesOf(test).tell(message)),
    );
    for (const solver of solvers) recorder.enrol(solver.name);
    return solvers;
  }

  private isOutOfPatience(now: number): boolean {
    const { patience } = this.settings;
    if (patience === undefined) return false;
    const objectives = this.scope.tests.map(objectiveOf).join();
    if (objectives !== this.lastGain?.objectives) this.lastGain = { at: now, objectives };
    return now - this.lastGain.at >= patience;
  }

  private takeBack(slice: RunningSlice, { worker, culprit, message }: Fault, elapsed: number): QueueUpdate {
    const { assignment, test } = slice;
    const { choice } = assignment;
    const values = formatValues(choice?.parameters ?? {});
    const reason = [worker && `on worker ${worker}`, values && `with ${values}`, message]
      .filter(Boolean)
      .join(', ');
    const tell = (what: string, kind = what): void =>
      this.tell(assignment, `${what}: ${reason}`, `${kind} ${worker} ${message}`);
    if (culprit === 'worker') tell(': a slice failed');
    if (culprit !== 'test') return this.scheduler.takeBack(assignment);

    const { failures, pause, isFailing, ...update } = this.scheduler.fail(assignment, slice, elapsed);
    const inARow = `after ${failures} failures in a row`;
    if (pause === 0) tell(choice?.isTrial ? ': a trial failed, as others may' : ': a slice failed');
    else if (pause !== null) tell(` is paused for ${formatDuration(pause)} ${inARow}`, 'paused');
    else if (choice || isFailing) tell(` is given up ${inARow}`);
    else tell(' goes on from its saved answer, since its first look fails');
    if (isFailing) this.failures.set(test, reason);
    return update;
  }
}

/** Searches until a limit is reached or nothing is left to gain. Leaves a failure on just the tests that it could not search. */
export async function search(
  driver: Driver,
  scope: SearchScope,
  settings = driver.settings,
): Promise<Ending> {
  const { failures } = driver;
  const withNoSolver = scope.tests.filter(
    ({ task }) => settings.steps !== 0 && !task.isExact && !task.solvers.length,
  );
  for (const { name } of new Set(withNoSolver.map(({ task }) => task)))
    settings.warn(`${name}: ${NO_SOLVER}`);

  const plan = new SearchPlan(scope, settings, failures);
  const ending = await driver.drive(sparing(withSamples(plan, driver, scope, settings, isSuited), scope));
  plan.tellCounts();
  // A pause that the end of the run happened to fall in is no failure.
  const wasCutShort = ['stopped', 'time', 'target', 'patience'].includes(ending);
  for (const test of scope.tests) if (wasCutShort && plan.scheduler.hasWorked(test)) failures.delete(test);
  for (const test of withNoSolver) if (!isSettled(test)) failures.set(test, NO_SOLVER);
  return ending === 'done' && scope.tests.some((test) => failures.has(test)) ? 'failed' : ending;
}
