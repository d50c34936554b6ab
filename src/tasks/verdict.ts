import { InputError, UserError } from '../text/errors.js';
import type { Source } from '../text/source.js';
import { InvalidAnswer, type Objective, type Task } from './task.js';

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
export type Verdict = { objective: Objective; tidied?: string } | Rejection;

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
    const objective = await task.judge(instance, answer, notes, signal);
    if (typeof objective === 'string' || Number.isFinite(objective)) return { objective, tidied };
    throw new UserError(`the judge of ${task.name} must return a number, not ${objective}`);
  } catch (error) {
    if (error instanceof InputError) return { verdict: 'format', message: error.message };
    if (error instanceof InvalidAnswer) return { verdict: error.verdict, message: error.message };
    throw error;
  }
}
