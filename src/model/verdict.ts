import { InputError, UserError } from '../base/errors.js';
import type { Source } from '../base/text/source.js';
import type { Judgement } from './scoring.js';
import { InvalidAnswer, type Task } from './task.js';

/** The name of an answer that comes from a solver, and not from a file. */
export const SOLVERS_ANSWER = 'its answer';

/** An answer to be judged. It is plain data, so another thread can judge it. */
export interface Submission {
  source: Source;
  notes: unknown;
  /** The answer is first written out in the task's own way, and it is that text which is judged. */
  shouldTidy: boolean;
}

export interface Rejection {
  verdict: string;
  message: string;
}

/** `tidied` is there only if it differs from the text submitted. */
export type Verdict = (Judgement & { tidied?: string }) | Rejection;

function checkObjective({ name, isOwn }: Task, { objective }: Judgement): void {
  if (typeof objective === 'string') return;
  if (!Number.isFinite(objective))
    throw new UserError(`the judge of ${name} must return a number, not ${objective}`);
  if (isOwn && Math.abs(objective) > Number.MAX_SAFE_INTEGER) {
    throw new UserError(
      `the objective ${objective} of ${name} is past 2^53, where numbers lose precision: subtract a constant or scale it down`,
    );
  }
}

/** Throws if the judge itself fails, which says nothing about the answer. */
export async function verdictOn(
  task: Task,
  instance: unknown,
  { source, notes, shouldTidy }: Submission,
  signal?: AbortSignal,
): Promise<Verdict> {
  try {
    let answer = task.readAnswer(instance, source);
    const text = shouldTidy ? task.writeAnswer(instance, answer) : source.text;
    const tidied = text === source.text ? undefined : text;
    if (tidied !== undefined) answer = task.readAnswer(instance, { ...source, text });
    const result = await task.judge(instance, answer, notes, signal);
    const judgement = typeof result === 'object' ? result : { objective: result };
    checkObjective(task, judgement);
    return { ...judgement, tidied };
  } catch (error) {
    if (error instanceof InputError) return { verdict: 'format', message: error.message };
    if (error instanceof InvalidAnswer) return { verdict: error.verdict, message: error.message };
    throw error;
  }
}
