import { Budget, type Horizon, type Limit } from '../search/budget.js';
import { Random } from '../search/random.js';
import type { Task } from '../tasks/task.js';
import type { Source } from '../text/source.js';

/** The unit of work. It is plain data, so it can run anywhere. */
export interface Slice {
  task: string;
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

export interface SliceResult {
  /** The last improvement, even if it was sent: a result can overtake a message. */
  answer: string | null;
  notes: unknown;
  isRepeat: boolean;
  trouble?: string;
  errors?: string;
  checks?: Record<string, number>;
  steps: number;
}

/** A running slice's link to its driver. */
export interface SliceLink {
  isStopped(): boolean;
  send(answer: string): void;
}

const SEND_GAP_MS = { least: 200, most: 3000 };
/** A large answer takes long to write and to judge, so the gap is this many times the writing. */
const SEND_GAP_PER_WRITE = 30;
const CACHED_INPUTS = 8;

const instancesByInput = new Map<string, unknown[]>();

export function instanceOf(task: Task, { name, inputKey, input, reference, test }: Slice): unknown {
  const instances = instancesByInput.get(inputKey) ?? task.readInput(input, reference, name);
  // A Map keeps the order of insertion, so its first key is the one least recently used.
  instancesByInput.delete(inputKey);
  instancesByInput.set(inputKey, instances);
  const [oldest] = instancesByInput.keys();
  if (instancesByInput.size > CACHED_INPUTS) instancesByInput.delete(oldest);
  return instances[test - 1];
}

export async function runSlice(task: Task, slice: Slice, link: SliceLink): Promise<SliceResult> {
  let unsent: (() => string) | undefined;
  let sent: string | null = null;
  let nextSend = performance.now() + SEND_GAP_MS.least;

  function sendIfDue(): void {
    if (!unsent || performance.now() < nextSend) return;
    const now = performance.now();
    sent = unsent();
    link.send(sent);
    unsent = undefined;
    const gap = SEND_GAP_PER_WRITE * (performance.now() - now);
    nextSend = performance.now() + Math.min(Math.max(gap, SEND_GAP_MS.least), SEND_GAP_MS.most);
  }

  if (!slice.search) {
    const instance = instanceOf(task, slice);
    const { answer, notes } = task.firstLook(instance);
    return {
      answer: answer === undefined ? null : task.writeAnswer(instance, answer),
      notes,
      isRepeat: false,
      steps: 0,
    };
  }
  if (!task.search) throw new Error(`the task ${task.name} has no search`);

  const { seed, limit, horizon, lane, best, notes, staleness, isChecking } = slice.search;
  const budget = Budget.of(limit, () => {
    sendIfDue();
    return link.isStopped();
  });
  const instance = instanceOf(task, slice);
  const start =
    best === null ? undefined : task.readAnswer(instance, { name: 'the best answer', text: best });
  // The first sign of life: reading may take long, but a search must report in.
  link.isStopped();
  const findings = await task.search(instance, {
    random: new Random(seed),
    budget,
    limit,
    horizon,
    lane,
    isChecking,
    best: start,
    notes,
    staleness,
    offer: (latest) => {
      unsent = () => task.writeAnswer(instance, latest());
    },
  });
  return { ...findings, answer: unsent?.() ?? sent, steps: budget.steps };
}
