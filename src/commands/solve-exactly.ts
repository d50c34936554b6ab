import { UserError } from '../base/errors.js';
import { decode } from '../base/text/source.js';
import type { Explanation, Task } from '../model/task.js';
import { readFileOrStandardInput } from '../store/files/reading.js';

function readInstances(task: Task, path: string | undefined): unknown[] {
  const { name, bytes } = readFileOrStandardInput(path);
  return task.readInput(decode(name, bytes));
}

/** The answer file of a task that its first look settles, with no thread and no judging. */
export function solveExactly(task: Task, path: string | undefined): string {
  const instances = readInstances(task, path);
  return instances.map((instance) => task.writeAnswer(instance, task.firstLook(instance).answer)).join('');
}

export function explain(task: Task, path: string | undefined): Explanation {
  if (!task.explain)
    throw new UserError(`--plan and --json are for exact tasks; an answer of ${task.name} is its own plan`);
  return task.explain(readInstances(task, path)[0]);
}
