import {
  decode,
  encodingOf,
  hasByteOrderMark,
  latin1Of,
  type RawFile,
  type Source,
} from '../../base/text/source.js';
import type { Task } from '../../model/task.js';
import type { AnswerText } from '../../model/test-state.js';

export function bytesOf(content: string): Uint8Array {
  return Buffer.from(content, 'latin1');
}

function utf8Of(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** A program gets an input's own bytes, unless a byte-order mark would trip it up. */
export function inputOf(task: Task, { name, bytes }: RawFile): Source {
  if (!task.isProgram) return decode(name, bytes);
  return {
    name,
    text: hasByteOrderMark(bytes) ? utf8Of(decode(name, bytes).text) : latin1Of(bytes),
  };
}

/** An answer that the task has written. */
export function writtenAnswer(task: Task, source: Source): AnswerText {
  // Built-in tasks write plain ASCII.
  if (task.isProgram || !task.isOwn || !/[^\t\n -~]/.test(source.text))
    return { content: source.text, source };
  const content = utf8Of(source.text);
  return { content, source: { ...source, ...decode(source.name, bytesOf(content)) } };
}

/** The answers in a file: one for each test, then one more if the file goes on. */
export function answersIn(task: Task, { name, bytes }: RawFile, testCount: number): AnswerText[] {
  if (task.isProgram) return [writtenAnswer(task, { name, text: latin1Of(bytes) })];
  const source = decode(name, bytes);
  if (task.layout) {
    // Another test's part may be saved after this one, so its last line must end.
    const ended = task.isOwn && /[^\n]/.test(source.text.slice(-1)) ? `${source.text}\n` : source.text;
    return task.layout.split({ name, text: ended }, testCount).map((part) => writtenAnswer(task, part));
  }
  // A contest's judge reads neither UTF-16 nor a byte-order mark, so those are converted, before the verdict.
  const isKeptAsItIs = task.isOwn && !hasByteOrderMark(bytes) && encodingOf(bytes) === 'utf-8';
  return [isKeptAsItIs ? { content: latin1Of(bytes), source } : writtenAnswer(task, source)];
}
