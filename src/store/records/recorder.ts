import {
  freshState,
  type Milestone,
  NEW_RECORD,
  type QueueUpdate,
  type Sample,
  type SolverRecord,
  solverRecordIn,
  type SolverState,
  type TestRecord,
} from '../../model/record.js';
import { isSameObjective, type Objective } from '../../model/scoring.js';
import type { Test } from '../../model/test.js';
import { withMilestone } from './history.js';

/** How much a test's record holds of each. A solver's versions keep enough samples to pair with either neighbour. */
const MOST = { earlierVersions: 3, samples: 24, keys: 100 };

/** What a search slice that ended well adds to its test's record. */
export interface SliceTally {
  solver: string;
  steps: number;
  isRepeat: boolean;
  hasImproved: boolean;
}

/** What has changed since a record was saved. */
export interface Edits {
  reference: boolean;
  rules: boolean;
  /** The rules, the first answer or the moves. */
  search: boolean;
}

/** Makes a solver count as new. Its trials no longer compare with new ones, but still hint at good values. */
function afresh(
  { state, earlierTrials }: SolverRecord,
  version: string | undefined,
  done?: SolverState['done'],
): Partial<SolverRecord> {
  return {
    state: { ...freshState(version), done },
    earlierTrials: state.trials.length > 0 ? state.trials : earlierTrials,
  };
}

/** The one writer of a test's record. */
export class Recorder {
  /** The content of the output in `record.rejected`, until it is saved. */
  unsavedRejected: string | undefined;
  private current = NEW_RECORD;

  constructor(private readonly test: Test) {}

  get record(): TestRecord {
    return this.current;
  }

  /** Takes what earlier runs recorded. */
  load(record: TestRecord): void {
    this.current = record;
  }

  /** Drops what rested on the parts that were edited, and starts afresh each solver that has changed. */
  noteEdits({ reference, rules, search }: Edits): void {
    if (reference) this.change({ hasFirstLook: false });
    if (search) this.change({ notes: null, hasFirstLook: false });
    const versions = this.test.task.code?.solvers ?? {};
    for (const { name, state } of this.current.solvers ?? []) {
      if (this.current.optimum?.solver === name && (rules || state.version !== versions[name]))
        this.change({ optimum: undefined });
      if (!Object.hasOwn(versions, name) || (state.version === versions[name] && !rules)) continue;
      // A `once` solver's answer stays the same under other rules.
      const done = state.version === versions[name] ? state.done : undefined;
      this.changeSolver(name, (record) => afresh(record, versions[name], done));
      this.change({ repeatedSteps: 0, found: undefined });
    }
  }

  /** Gives a solver a record, so that a test's records are in the order in which its solvers are declared. */
  enrol(solver: string): void {
    if (!this.current.solvers?.some(({ name }) => name === solver)) this.changeSolver(solver, () => ({}));
  }

  /** Returns the slice's number, from which its seed derives. */
  beginSlice(): number {
    const { slices } = this.current;
    this.change({ slices: slices + 1 });
    return slices;
  }

  /** A first look has no `solver`. */
  addTime(seconds: number, solver: string | undefined): void {
    this.change({ seconds: this.current.seconds + seconds });
    if (solver !== undefined) this.changeSolver(solver, (record) => ({ seconds: record.seconds + seconds }));
  }

  addGain(solver: string, added: Pick<SolverRecord, 'gains' | 'objectiveGain' | 'points'>): void {
    this.changeSolver(solver, ({ gains, objectiveGain, points }) => ({
      gains: gains + added.gains,
      objectiveGain: objectiveGain + added.objectiveGain,
      points: points + added.points,
    }));
  }

  addSlice({ solver, steps, isRepeat, hasImproved }: SliceTally): void {
    const { repeatedSteps } = this.current;
    this.changeSolver(solver, ({ slices }) => ({ slices: slices + 1 }));
    this.change({
      steps: this.current.steps + steps,
      repeatedSteps: isRepeat ? repeatedSteps + steps : hasImproved ? 0 : repeatedSteps,
    });
  }

  /** Counts how many of these results of independent searches equal the best objective. Each `key` counts once. */
  addResults(results: number[], best: number, key?: string): void {
    const { found } = this.current;
    const { times = 0, keys = [] } = found && isSameObjective(found.objective, best) ? found : {};
    const added = results.filter((result) => isSameObjective(result, best)).length;
    if (results.length === 0 || (key && (keys.includes(key) || keys.length === MOST.keys))) return;
    const known = key && added > 0 ? [...keys, key] : keys;
    this.change({
      found: { objective: best, times: times + added, ...(known.length > 0 && { keys: known }) },
    });
  }

  /** Makes a solver's present version its latest. Returns whether another was. */
  noteVersion(solver: string): boolean {
    const version = this.test.task.code?.solvers[solver];
    const { versions = [] } = solverRecordIn(this.current, solver);
    if (version === undefined || versions.at(-1)?.version === version) return false;
    const others = versions.filter((one) => one.version !== version);
    const useful = others.filter(({ samples }) => samples.some(({ objective }) => objective !== null));
    const kept = useful.length > 0 ? useful.slice(-MOST.earlierVersions) : others.slice(-1);
    const { samples = [] } = versions.find((one) => one.version === version) ?? {};
    this.changeSolver(solver, () => ({
      versions: [...kept, { version, at: new Date().toISOString(), samples }],
    }));
    return others.length > 0;
  }

  /** Adds to the solver's latest version, in place of any sample with the same seed. */
  addSample(solver: string, sample: Sample): void {
    const { versions = [] } = solverRecordIn(this.current, solver);
    const latest = versions.at(-1);
    if (!latest) return;
    const others = latest.samples.filter(({ seed }) => seed !== sample.seed && sample.seed !== null);
    const samples = [...others, sample].slice(-MOST.samples);
    this.changeSolver(solver, () => ({ versions: versions.with(-1, { ...latest, samples }) }));
  }

  addNotes(found: unknown): void {
    const { task, instance } = this.test;
    const { notes } = this.current;
    this.change({ notes: notes === null ? found : task.mergeNotes(instance, notes, found) });
  }

  addMilestone(milestone: Omit<Milestone, 'seconds'>): void {
    const history = withMilestone(this.current.history, { ...milestone, seconds: this.current.seconds });
    if (history !== this.current.history) this.change({ history });
  }

  noteFirstLook(): void {
    this.change({ hasFirstLook: true });
  }

  noteOptimum(objective: number, solver: string): void {
    this.change({ optimum: { objective, solver } });
  }

  noteBestSeen(bestSeen: Objective | null): void {
    this.change({ bestSeen });
  }

  /** Notes how a solver's slice ended, and what it wrote to standard error. */
  noteEnd(solver: string, failure: string | undefined, errors: string | undefined): void {
    this.changeSolver(solver, () => ({ failure, errors }));
  }

  noteRejected(content: string, message: string, errors: string): void {
    this.unsavedRejected = content;
    this.change({ rejected: { at: new Date().toISOString(), message, errors } });
  }

  requeue({ turn, states = new Map() }: QueueUpdate): void {
    if (turn !== undefined) this.change({ turn });
    for (const [solver, state] of states) this.changeSolver(solver, () => ({ state }));
  }

  /** Starts the history afresh, since its figures are no longer what the judge gives. */
  dropScores(bestSeen: Objective | null): void {
    this.change({ bestSeen, history: [], found: undefined, optimum: undefined });
    for (const { name } of this.current.solvers ?? [])
      this.changeSolver(name, (record) => ({
        ...afresh(record, record.state.version),
        gains: 0,
        objectiveGain: 0,
        points: 0,
        versions: record.versions?.slice(-1).map((one) => ({ ...one, samples: [] })),
      }));
  }

  private change(fields: Partial<TestRecord>): void {
    this.current = { ...this.current, ...fields };
  }

  private changeSolver(name: string, fieldsFor: (record: SolverRecord) => Partial<SolverRecord>): void {
    const { solvers = [] } = this.current;
    const before = solverRecordIn(this.current, name);
    const index = solvers.indexOf(before);
    const start = index < 0 ? { ...before, state: freshState(this.test.task.code?.solvers[name]) } : before;
    const after = { ...start, ...fieldsFor(start) };
    this.change({ solvers: index < 0 ? [...solvers, after] : solvers.with(index, after) });
  }
}
