import { oncePerSubject, reasonOf } from '../../base/errors.js';
import { formatDuration } from '../../base/text/duration.js';
import { formatValues } from '../../model/parameters.js';
import type { QueueUpdate } from '../../model/record.js';
import type { Solver } from '../../model/solver.js';
import { hasChoices } from '../../model/task.js';
import type { Test } from '../../model/test.js';
import { isSettled, objectiveOf } from '../../model/test-state.js';
import type { Assignment } from '../../schedule/assignment.js';
import { pinnedSolversOf } from '../../schedule/pins.js';
import { Scheduler, type SchedulerSettings } from '../../schedule/scheduler.js';
import { type Ending, endingWithNoWork, hasReached } from '../../schedule/stopping.js';
import type { TestEntry } from '../../store/test-entry.js';
import type { RunSettings } from '../options.js';
import type { Driver, Plan } from './driver.js';
import type { Fault, RunningSlice } from './running-slice.js';
import { withSamples } from './sample-plan.js';

const NO_SOLVER =
  'the task has no solver: give its task.ts moves, a shape or solvers, or its task.json "solvers"';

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

/** A user's function decides this, and its failure must not end the run. */
export function isSuited(
  solver: Solver,
  { input, instance, label }: Test,
  warn: (message: string) => void,
): boolean {
  try {
    return (solver.inputs?.includes(input.name) ?? true) && (solver.suits?.(instance) ?? true);
  } catch (error) {
    warn(`${label}: ${solver.name} is left out: ${reasonOf(error)}`);
    return false;
  }
}

/** Names the test and, where there is a choice, the solver. */
function subjectOf({ test, choice }: Assignment): string {
  return choice && hasChoices(test.task) ? `${test.label}, ${choice.solver.name}` : test.label;
}

/** A run's slices, as the scheduler orders them. It records what they change, and tells the user what goes wrong. */
class SearchPlan implements Plan {
  readonly scheduler: Scheduler<TestEntry>;
  private readonly admitted = new Set<TestEntry>();
  private readonly warnOnce: (subject: string, message: string) => void;
  private lastGain: { at: number; objectives: string } | undefined;

  constructor(
    private readonly scope: SearchScope,
    private readonly settings: RunSettings,
    private readonly failures: Map<Test, string>,
  ) {
    this.scheduler = new Scheduler(scope.tests, { ...settings, recordsElsewhere: scope.recordsElsewhere });
    this.warnOnce = oncePerSubject(settings.warn);
  }

  next(elapsed: number, capacity: number): Assignment<TestEntry> | undefined {
    const waitingInputs = new Set(this.waiting.map(({ input }) => input)).size;
    return this.scheduler.next({ elapsed, capacity, waitingInputs });
  }

  isNeeded({ test, limit }: Assignment<TestEntry>): boolean {
    return !test.isWithdrawn && (!limit || !isSettled(test));
  }

  finish(slice: RunningSlice, elapsed: number): void {
    const { assignment, test, fault, trouble } = slice;
    const subject = subjectOf(assignment);
    if (test.isWithdrawn) return;
    this.scope.noteEnd?.(slice);
    for (const warning of slice.warnings) this.warnOnce(test.task.name, warning);
    if (fault) return test.recorder.requeue(this.takeBack(slice, fault, elapsed));
    if (slice.cutShortBy === 'time' && assignment.choice?.solver.isOnce)
      this.settings.warn(`${subject}: it ran out of time, and will get longer at its next turn`);
    if (trouble !== undefined) this.warnOnce(subject, `${trouble}; what it wrote is valid, and counts`);
    if (slice.isComplete) this.failures.delete(test);
    test.recorder.requeue(this.scheduler.finish(assignment, slice));
  }

  endingAt(elapsed: number, isIdle: boolean): Ending | undefined {
    const { scheduler, settings, failures } = this;
    this.scope.withdrawEdited?.();
    const { isOpening = false } = this.scope;
    // For a run in steps to be repeatable, its slices must start from all that was saved.
    if (!isOpening || settings.steps === undefined) this.updateTests();
    if (isOpening) return undefined;
    const tests = this.scope.tests.filter((test) => test.isJudged);
    // Neither the target nor the patience is a reason to leave a test with no answer.
    if (tests.every((test) => test.best ?? failures.has(test))) {
      if (settings.target !== undefined && hasReached(this.scope.tests, settings.target)) return 'target';
      if (this.isOutOfPatience(elapsed) && !scheduler.isImproving) return 'patience';
    }
    return isIdle && !scheduler.hasWork ? endingWithNoWork(tests, settings) : undefined;
  }

  /** Those whose saved answers are still being judged. */
  private get waiting(): TestEntry[] {
    const { tests, allTests = tests } = this.scope;
    return allTests.filter((test) => !this.admitted.has(test) && !test.isWithdrawn);
  }

  private updateTests(): void {
    const { admitted, scheduler } = this;
    for (const test of [...admitted].filter(({ isWithdrawn }) => isWithdrawn)) {
      scheduler.withdraw(test);
      admitted.delete(test);
    }
    const judged = this.waiting.filter((test) => test.isJudged);
    if (judged.length === 0) return;
    const selected = new Set(this.scope.tests);
    for (const test of judged) admitted.add(test);
    scheduler.admit(judged, (test) => (selected.has(test) ? this.enrolSolvers(test) : []));
  }

  private enrolSolvers(test: TestEntry): Solver[] {
    const { task, recorder } = test;
    const solvers = pinnedSolversOf(task, this.settings).filter((one) =>
      isSuited(one, test, this.settings.warn),
    );
    for (const solver of solvers) recorder.enrol(solver.name);
    return solvers;
  }

  private isOutOfPatience(elapsed: number): boolean {
    const { patience } = this.settings;
    if (patience === undefined) return false;
    const objectives = this.scope.tests.map(objectiveOf).join();
    if (objectives !== this.lastGain?.objectives) this.lastGain = { at: elapsed, objectives };
    return elapsed - this.lastGain.at >= patience;
  }

  private takeBack(slice: RunningSlice, { worker, culprit, message }: Fault, elapsed: number): QueueUpdate {
    const { assignment, test } = slice;
    const { choice } = assignment;
    const { warn } = this.settings;
    const subject = subjectOf(assignment);
    const values = formatValues(choice?.parameters ?? {});
    const reason = [worker && `on worker ${worker}`, values && `with ${values}`, message]
      .filter(Boolean)
      .join(', ');
    if (culprit === 'worker') warn(`${subject}: a slice failed: ${reason}`);
    if (culprit !== 'test') return this.scheduler.takeBack(assignment);

    const { failures, pause, hasWorkingOther, ...update } = this.scheduler.fail(assignment, slice, elapsed);
    if (pause !== 0) {
      const fate = pause === null ? 'is given up' : `is paused for ${formatDuration(pause)}`;
      warn(`${subject} ${fate} after ${failures} failures in a row: ${reason}`);
    } else if (choice?.isTrial) this.warnOnce(subject, `a trial failed, as others may: ${reason}`);
    else warn(`${subject}: a slice failed: ${reason}`);
    const wasOnlyTry = choice?.solver.isOnce === true && !test.best;
    if (!hasWorkingOther && (pause !== 0 || wasOnlyTry)) this.failures.set(test, reason);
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
  const ending = await driver.drive(
    withSamples(plan, driver, scope, settings, (solver, test) => isSuited(solver, test, () => undefined)),
  );
  // A pause that the end of the run happened to fall in is no failure.
  const wasCutShort = ['stopped', 'time', 'target', 'patience'].includes(ending);
  for (const test of scope.tests) if (wasCutShort && plan.scheduler.hasWorked(test)) failures.delete(test);
  for (const test of withNoSolver) if (!isSettled(test)) failures.set(test, NO_SOLVER);
  return ending === 'done' && scope.tests.some((test) => failures.has(test)) ? 'failed' : ending;
}
