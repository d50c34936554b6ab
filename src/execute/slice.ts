import { Budget, type Horizon, type Limit } from '../base/budget.js';
import { remember } from '../base/collections.js';
import { Random } from '../base/random.js';
import type { Source } from '../base/text/source.js';
import type { Values } from '../model/parameters.js';
import { type Findings, secondsOf } from '../model/solver.js';
import type { Task } from '../model/task.js';
import type { Test } from '../model/test.js';
import type { TestState } from '../model/test-state.js';
import { AnswerSender } from './answer-sender.js';

/** The unit of work. It is plain data, so it can run anywhere. */
export interface Slice {
  task: string;
  /** Of a user's own task: its `TaskCode.version`. */
  version?: string;
  /** The input's, as in a selector. */
  name: string;
  /** Identifies `input` and `reference` by content. */
  inputKey: string;
  input: Source;
  reference?: Source;
  /** Counted from 1. */
  test: number;
  /** The best answer, in case a first one is wanted and no valid one can be made. */
  fallback?: string;
  /** Absent in a test's first slice, which only takes the task's first look. */
  search?: {
    solver: string;
    parameters: Values;
    /** It starts from the task's first look, in place of `best` and `notes`. */
    isFromScratch?: boolean;
    /** Its solver need not report in, so silence is no sign of a hang until its time is up. */
    mayBeSilent?: boolean;
    seed: string;
    limit: Limit;
    horizon?: Horizon;
    lane?: number;
    best: string | null;
    notes: unknown;
    staleness: number;
    isChecking: boolean;
  };
}

export interface SliceResult extends Findings<unknown> {
  /** Its last answer, even if that was sent before: this result may arrive ahead of that message. */
  answer: string | null;
  steps: number;
}

/** A running slice's link to its driver. */
export interface SliceLink {
  isStopped(): boolean;
  /** It is cheap: of answers in quick succession, the driver gets only the last. */
  send(answer: string): void;
}

/** Names a test to a thread, with all that it needs to read it. */
export function firstLookAt({ input, number, best, record }: Test & Partial<TestState>): Slice {
  const { task, name, source, reference, contentHash } = input;
  const hasTrials = task.solvers.some(
    ({ kind, parameters }) => kind === 'search' && Object.keys(parameters).length > 0,
  );
  return {
    task: task.name,
    version: task.code?.version,
    name,
    inputKey: contentHash,
    input: source,
    reference,
    test: number,
    fallback: task.isOwn && (hasTrials || !record?.hasFirstLook) ? best?.source.text : undefined,
  };
}

/** Each thread keeps this many inputs parsed. More saves reading them again, and takes memory. */
const CACHED_INPUTS = 8;

const instancesByInput = new Map<string, unknown[]>();

export function instanceOf(task: Task, { name, version, inputKey, input, reference, test }: Slice): unknown {
  const key = `${inputKey} ${version}`;
  const instances = instancesByInput.get(key) ?? task.readInput(input, reference, name);
  return remember(instancesByInput, key, instances, CACHED_INPUTS)[test - 1];
}

/** A task made by `defineTask` or `defineModel` can also tell whether its answer survives being written. */
type FirstLook = ReturnType<Task['firstLook']> & { warningsAbout?(answer: unknown): string[] };

/** With a fallback, a first answer that cannot be made or is invalid gives way to it. */
async function firstLookOf(
  task: Task,
  instance: unknown,
  fallback: string | undefined,
): Promise<Pick<SliceResult, 'answer' | 'notes' | 'warnings'>> {
  const look: FirstLook = task.firstLook(instance);
  const { notes } = look;
  let warnings: string[] | undefined;
  try {
    const { answer } = look;
    if (answer === undefined) return { answer: null, notes };
    const text = task.writeAnswer(instance, answer);
    warnings = look.warningsAbout?.(answer);
    if (fallback !== undefined)
      await task.judge(instance, task.readAnswer(instance, { name: 'the first answer', text }), notes);
    return { answer: text, notes, warnings };
  } catch (error) {
    if (fallback === undefined) throw error;
    return { answer: fallback, notes, warnings };
  }
}

/**
 * Setting up is not charged to a slice. But a search with a firm horizon may be meant to end with the run, and would be
 * cut off unfinished, so it gives up to this share of its time for that.
 */
const SET_UP_SHARE = 0.5;

export async function runSlice(task: Task, slice: Slice, link: SliceLink): Promise<SliceResult> {
  if (!slice.search) {
    const look = await firstLookOf(task, instanceOf(task, slice), slice.fallback);
    return {
      ...look,
      answer: look.answer === slice.fallback ? null : look.answer,
      isRepeat: false,
      steps: 0,
    };
  }

  const { search } = slice;
  const solver = task.solvers.find(({ name }) => name === search.solver);
  if (!solver) throw new Error(`the task ${task.name} has no solver ${search.solver}`);
  const shouldStop = (): boolean => {
    sender.sendIfDue();
    return link.isStopped();
  };
  const mayEndRun = search.horizon?.isFirm && !search.isFromScratch;
  const budget = Budget.of(search.limit, shouldStop, mayEndRun ? SET_UP_SHARE * secondsOf(search.limit) : 0);
  const instance = instanceOf(task, slice);
  const { answer: best, notes } = search.isFromScratch
    ? await firstLookOf(task, instance, solver.kind === 'search' ? slice.fallback : undefined)
    : { answer: search.best, notes: search.notes };
  // A search offers only what beats its start, which from scratch is its own work too.
  const ownStart = search.isFromScratch && solver.kind === 'search' ? best : null;
  // A solver that may never report in again must not be left holding an answer.
  const sender = new AnswerSender((answer) => link.send(answer), ownStart, search.mayBeSilent ?? false);
  const context = { ...search, input: slice.input, random: new Random(search.seed), budget, best, notes };
  budget.endSetUp();
  try {
    const findings = await solver.solve(instance, { ...context, name: slice.name, offer: sender.offer });
    return { ...findings, answer: sender.latest, steps: budget.steps };
  } catch (error) {
    sender.flush();
    throw error;
  }
}
