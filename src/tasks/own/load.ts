import { realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import { reasonOf, UserError } from '../../text/errors.js';
import { InvalidAnswer, type Task, type TaskDefinition } from '../task.js';
import type { LoadedFiles, TaskFolder } from './folder.js';
import { versionOf } from './version.js';

const REQUIRED = ['readInput', 'readAnswer', 'judge', 'writeAnswer', 'assess', 'firstLook', 'mergeNotes'];

async function importModule({ entry }: TaskFolder, files: LoadedFiles): Promise<TaskDefinition> {
  const [{ createJiti }, api] = await Promise.all([import('jiti'), import('../api.js')]);
  const compiler = createJiti(import.meta.url, { interopDefault: false, fsCache: false });
  const jiti = createJiti(import.meta.url, {
    transform: (options) => ({ code: (files[String(options.filename)] ??= compiler.transform(options)) }),
    // With it, each use of an import goes through a proxy.
    interopDefault: false,
    fsCache: false,
    moduleCache: false,
    // The workspace need not have the package installed, and must share this copy's classes if it has.
    virtualModules: { 'ratchet-opt': api },
  });
  const { default: definition } = await jiti.import<{ default?: Record<string, unknown> }>(
    realpathSync(entry),
  );
  if (REQUIRED.every((method) => typeof definition?.[method] === 'function'))
    return definition as unknown as TaskDefinition;
  throw new Error('it must end with `export default defineTask({ ... })`');
}

/** Turns a fault in the user's code into one line that says where it is. */
function explained(error: unknown, { path, entry }: TaskFolder): Error {
  if (error instanceof UserError || error instanceof InvalidAnswer) return error;
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  const frame = /^(.+?):(\d+)/.exec(stack.split(realpathSync(path) + sep).at(1) ?? '');
  const place = frame ? `${join(path, frame[1])}, line ${frame[2]}` : entry;
  return new UserError(`${place}: ${reasonOf(error).split('\n')[0].trim()}`);
}

function guarded(task: Task, folder: TaskFolder): Task {
  const fail = (error: unknown): never => {
    throw explained(error, folder);
  };
  return new Proxy(task, {
    get(_, key): unknown {
      const member: unknown = Reflect.get(task, key);
      if (typeof member !== 'function') return member;
      return (...args: unknown[]): unknown => {
        try {
          const result: unknown = member.apply(task, args);
          return result instanceof Promise ? result.catch(fail) : result;
        } catch (error) {
          return fail(error);
        }
      };
    },
  });
}

export async function loadOwnTask(folder: TaskFolder, files: LoadedFiles): Promise<Task> {
  try {
    const definition = folder.entry.endsWith('.json')
      ? (await import('./program/task.js')).programTask(folder, files)
      : await importModule(folder, files);
    return guarded(Object.assign(definition, { name: folder.name, version: versionOf(folder.path) }), folder);
  } catch (error) {
    throw explained(error, folder);
  }
}
