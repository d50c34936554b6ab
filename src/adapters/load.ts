import { existsSync, realpathSync } from 'node:fs';
import { basename, join, normalize, sep } from 'node:path';
import { reasonOf, UserError } from '../base/errors.js';
import type { Solver } from '../model/solver.js';
import { InvalidAnswer, type Task, type TaskDefinition, taskOf } from '../model/task.js';
import type { LoadedFiles, TaskFolder, TaskLocation } from './folder.js';

const REQUIRED = ['readInput', 'readAnswer', 'judge', 'writeAnswer', 'assess', 'firstLook', 'mergeNotes'];

async function importModule({ entry }: TaskFolder, files: LoadedFiles): Promise<TaskDefinition> {
  const [{ createJiti }, api] = await Promise.all([import('jiti'), import('./api.js')]);
  const compiler = createJiti(import.meta.url, { interopDefault: false, fsCache: false });
  const jiti = createJiti(import.meta.url, {
    // On Windows, jiti writes some paths with forward slashes.
    transform: (options) => ({
      code: (files[normalize(String(options.filename))] ??= compiler.transform(options)),
    }),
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
  throw new Error('it must end with `export default defineTask({ ... })`, or the same with `defineModel`');
}

/** Turns a fault in the user's code into one line that says where it is. */
export function locatedError(
  error: unknown,
  { folder: { path, entry }, shownAs }: Pick<TaskLocation, 'folder' | 'shownAs'>,
  file = basename(entry),
): Error {
  if (error instanceof UserError || error instanceof InvalidAnswer) return error;
  // On Windows, a stack has both kinds of slash.
  const stack = error instanceof Error ? (error.stack ?? '').replaceAll('/', sep) : '';
  const frame = /^(.+?):(\d+)/.exec(stack.split(realpathSync(path) + sep).at(1) ?? '');
  const place = frame ? `${join(shownAs, frame[1])}, line ${frame[2]}` : join(shownAs, file);
  return new UserError(`${place}: ${reasonOf(error).split('\n')[0].trim()}`);
}

function withLocatedErrors<Part extends Task | Solver>(
  part: Part,
  location: TaskLocation,
  file?: string,
): Part {
  const fail = (error: unknown): never => {
    throw locatedError(error, location, file);
  };
  return new Proxy(part, {
    get(_, key): unknown {
      const member: unknown = Reflect.get(part, key);
      if (typeof member !== 'function') return member;
      return (...args: unknown[]): unknown => {
        try {
          const result: unknown = member.apply(part, args);
          return result instanceof Promise ? result.catch(fail) : result;
        } catch (error) {
          return fail(error);
        }
      };
    },
  });
}

/** Loads a task that is already built, as a search thread does. */
export async function loadTaskAt(location: TaskLocation, checkerFiles: string[] = []): Promise<Task> {
  const { folder, files } = location;
  try {
    const loadModule = (): Promise<TaskDefinition> => importModule(folder, files);
    const definition = existsSync(join(folder.path, 'task.json'))
      ? (await import('./program/task.js')).withPrograms(folder, files, loadModule, checkerFiles)
      : loadModule();
    const bare = taskOf(folder.name, await definition);
    const solvers = bare.solvers.map((solver) =>
      withLocatedErrors(solver, location, solver.kind === 'program' ? 'task.json' : undefined),
    );
    const twice = solvers.find(({ name }, index) => solvers.findIndex((one) => one.name === name) < index);
    if (twice) throw new Error(`two solvers are named "${twice.name}"`);
    return withLocatedErrors(Object.assign(bare, { isOwn: true, solvers }), location);
  } catch (error) {
    throw locatedError(error, location);
  }
}
