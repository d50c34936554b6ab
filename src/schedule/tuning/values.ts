import { Random } from '../../base/random.js';
import type { Parameters, Values } from '../../model/parameters.js';
import type { Solver } from '../../model/solver.js';
import type { Task } from '../../model/task.js';
import { recordOfSolver, type SolverRecord, type Trial } from '../../store/records/solver-record.js';
import type { TestEntry } from '../../store/test-entry.js';
import { observationsOf } from './trials.js';
import { bestValues, nextTrial, type TrialHistory } from './tuner.js';

/** Only the tests with the most trials lend them, so that a choice stays quick in a large workspace. */
const MOST_LENDERS = 30;

export interface TuningSettings {
  seed?: string;
  /** Under `--steps`, timing must not change a result, so tests lend only what they knew as the run began. */
  steps?: number;
  /** The solvers' records on a task's tests that are not part of this run. */
  recordsElsewhere?: (task: Task) => SolverRecord[];
}

/** The parameters that are left to tune. */
export function freeParametersOf({ parameters }: Solver, pinned: Values): Parameters {
  return Object.fromEntries(Object.entries(parameters).filter(([name]) => !Object.hasOwn(pinned, name)));
}

/** Chooses a solver's values for a test, from its trials on that test and on the task's others. */
export class Tuning {
  private readonly trialsAtStart = new Map<SolverRecord, Trial[]>();
  private readonly elsewhere = new Map<Task, SolverRecord[]>();

  constructor(
    private readonly tests: TestEntry[],
    private readonly settings: TuningSettings,
  ) {
    for (const record of tests.flatMap((test) => test.record.solvers ?? []))
      this.trialsAtStart.set(record, record.state.trials);
  }

  /** Values to learn from. */
  valuesToTry(test: TestEntry, solver: Solver, pinned: Values): Values {
    const random = new Random(JSON.stringify(['trial', this.settings.seed, test.label, test.record.slices]));
    const values = nextTrial(freeParametersOf(solver, pinned), this.evidenceFor(test, solver), random);
    return inDeclaredOrder(solver, { ...values, ...pinned });
  }

  bestValues(test: TestEntry, solver: Solver, pinned: Values): Values {
    const free = freeParametersOf(solver, pinned);
    const values = Object.keys(free).length > 0 ? bestValues(free, this.evidenceFor(test, solver)) : {};
    return inDeclaredOrder(solver, { ...values, ...pinned });
  }

  private evidenceFor(test: TestEntry, { name }: Solver): TrialHistory {
    const { task } = test;
    const own = recordOfSolver(test.record, name);
    const others = this.tests.filter((other) => other !== test && other.task === task);
    const lent = [
      ...others.flatMap(({ record }) => record.solvers ?? []).flatMap((one) => this.lentBy(one, name)),
      ...this.recordsElsewhere(task).flatMap((one) => (one.name === name ? [latestTrialsOf(one)] : [])),
    ];
    const lenders = lent.sort((one, other) => other.length - one.length).slice(0, MOST_LENDERS);
    const borrowed = [own.earlierTrials ?? [], ...lenders].filter((trials) => trials.length > 0);
    return {
      own: observationsOf(own.state.trials, task.goal),
      borrowed: borrowed.map((trials) => observationsOf(trials, task.goal)),
    };
  }

  private lentBy(record: SolverRecord, name: string): Trial[][] {
    if (record.name !== name) return [];
    return [
      this.settings.steps === undefined ? latestTrialsOf(record) : (this.trialsAtStart.get(record) ?? []),
    ];
  }

  private recordsElsewhere(task: Task): SolverRecord[] {
    const records = this.elsewhere.get(task) ?? this.settings.recordsElsewhere?.(task) ?? [];
    this.elsewhere.set(task, records);
    return records;
  }
}

function latestTrialsOf({ state, earlierTrials = [] }: SolverRecord): Trial[] {
  return state.trials.length > 0 ? state.trials : earlierTrials;
}

function inDeclaredOrder({ parameters }: Solver, values: Values): Values {
  return Object.fromEntries(Object.keys(parameters).map((name) => [name, values[name]]));
}
