import { UserError } from '../text/errors.js';
import { quote } from '../text/format.js';
import type { Task } from './task.js';

/** Loaded on demand, so that a command pays only for the tasks it uses. */
const LOADERS = new Map<string, () => Promise<Task>>([
  ['katamari', async () => (await import('./katamari/index.js')).katamari],
  ['assembly', async () => (await import('./assembly/index.js')).assembly],
  ['track', async () => (await import('./track/index.js')).track],
  ['festival', async () => (await import('./festival/index.js')).festival],
  ['jobs', async () => (await import('./jobs/index.js')).jobs],
  ['sales', async () => (await import('./sales/index.js')).sales],
]);

export const TASK_NAMES: readonly string[] = [...LOADERS.keys()];

export function unknownTask(name: string): string {
  return `there is no task ${quote(name)}; the tasks are ${TASK_NAMES.join(', ')}`;
}

export function loadTask(name: string): Promise<Task> {
  const load = LOADERS.get(name);
  if (!load) throw new UserError(unknownTask(name));
  return load();
}
