import { Budget, type Horizon, type Limit } from '../base/budget.js';
import { remember } from '../base/collections.js';
import { Random } from '../base/random.js';
import type { Source } from '../base/text/source.js';
import type { Values } from '../model/parameters.js';
import type { Findings } from '../model/solver.js';
import type { Task } from '../model/task.js';
import type { Test } from '../model/test.js';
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
  send(answer: string): void;
}

/** Names a test to a thread, with all that it needs to read it. */
export function firstLookAt({ input, number }: Test): Slice {
  const { task, name, source, reference, contentHash } = input;
  return {
    task: task.name,
    version: task.code?.version,
    name,
    inputKey: contentHash,
    input: source,
    reference,
    test: number,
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

function firstLookOf(task: Task, instance: unknown): Pick<SliceResult, 'answer' | 'notes'> {
  const { answer, notes } = task.firstLook(instance);
  return { answer: answer === undefined ? null : task.writeAnswer(instance, answer), notes };
}

export async function runSlice(task: Task, slice: Slice, link: SliceLink): Promise<SliceResult> {
  if (!slice.search) return { ...firstLookOf(task, instanceOf(task, slice)), isRepeat: false, steps: 0 };

  const { search } = slice;
  const solver = task.solvers.find(({ name }) => name === search.solver);
  if (!solver) throw new Error(`the task ${task.name} has no solver ${search.solver}`);
  const budget = Budget.of(search.limit, () => {
    sender.sendIfDue();
    return link.isStopped();
  });
  const instance = instanceOf(task, slice);
  const { answer: best, notes } = search.isFromScratch
    ? firstLookOf(task, instance)
    : { answer: search.best, notes: search.notes };
  // A search offers only what beats its start, which from scratch is its own work too.
  const ownStart = search.isFromScratch && solver.kind === 'search' ? best : null;
  // A solver that may never report in again must not be left holding its first answer.
  const sender = new AnswerSender((answer) => link.send(answer), ownStart, search.mayBeSilent ?? false);
  const findings = await solver.solve(instance, {
    ...search,
    input: slice.input,
    random: new Random(search.seed),
    budget,
    best,
    notes,
    offer: sender.offer,
  });
  return { ...findings, answer: sender.latest, steps: budget.steps };
}
