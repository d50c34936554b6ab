import type { Limit } from '../base/budget.js';
import type { Solver, Task } from './task.js';

/** Only a task's own search can count its steps. For other solvers, steps and time convert at this rate. */
export const STEPS_PER_SECOND = 1_000_000;

export function secondsOf(limit: Limit): number {
  return 'seconds' in limit ? limit.seconds : limit.steps / STEPS_PER_SECOND;
}

function searchOf(task: Task): Solver {
  return {
    name: task.searchName ?? 'search',
    kind: 'search',
    parameters: task.parameters ?? {},
    isOnce: false,
    solve(instance, context) {
      if (!task.search) throw new Error(`the task ${task.name} has no search`);
      const { best: text, budget, offer } = context;
      const best = text === null ? undefined : task.readAnswer(instance, { name: 'the best answer', text });
      // Polling shows the thread pool that this thread has not hung, after a read that may have been slow.
      budget.poll();
      return task.search(instance, {
        ...context,
        best,
        offer: (latest) => offer(() => task.writeAnswer(instance, latest())),
      });
    },
  };
}

const solversByTask = new WeakMap<Task, Solver[]>();

/** The task's own search, if it has one, and then the others. None if its first look settles a test. */
export function solversOf(task: Task): Solver[] {
  const solvers = solversByTask.get(task) ?? [
    ...(task.search ? [searchOf(task)] : []),
    ...(task.solvers ?? []),
  ];
  solversByTask.set(task, solvers);
  return solvers;
}

/** False for a task that its first look settles. */
export function isSearched(task: Task): boolean {
  return task.search !== undefined || task.solvers !== undefined;
}

/** Whether it matters to a user which solver and which values found an answer. */
export function hasChoices(task: Task): boolean {
  const solvers = solversOf(task);
  return solvers.length > 1 || solvers.some(({ parameters }) => Object.keys(parameters).length > 0);
}
