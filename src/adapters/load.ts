import { existsSync, realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import { reasonOf, UserError } from '../base/errors.js';
import type { Solver } from '../model/solver.js';
import { InvalidAnswer, type Task, type TaskDefinition, taskOf } from '../model/task.js';
import { versionOf, versionOfSolver } from './fingerprints.js';
import type { BuildOptions, LoadedFiles, TaskFolder } from './folder.js';

const REQUIRED = ['readInput', 'readAnswer', 'judge', 'writeAnswer', 'assess', 'firstLook', 'mergeNotes'];

async function importModule({ entry }: TaskFolder, files: LoadedFiles): Promise<TaskDefinition> {
  const [{ createJiti }, api] = await Promise.all([import('jiti'), import('./api.js')]);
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
function locatedError(error: unknown, { path, entry }: TaskFolder): Error {
  if (error instanceof UserError || error instanceof InvalidAnswer) return error;
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  const frame = /^(.+?):(\d+)/.exec(stack.split(realpathSync(path) + sep).at(1) ?? '');
  const place = frame ? `${join(path, frame[1])}, line ${frame[2]}` : entry;
  return new UserError(`${place}: ${reasonOf(error).split('\n')[0].trim()}`);
}

function withLocatedErrors<Part extends Task | Solver>(part: Part, folder: TaskFolder): Part {
  const fail = (error: unknown): never => {
    throw locatedError(error, folder);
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

/** Builds the task first, unless there are no `options`, as on a search thread, where it is already built. */
export async function loadOwnTask(
  folder: TaskFolder,
  files: LoadedFiles,
  options?: BuildOptions,
): Promise<Task> {
  try {
    const asPrograms = { ...folder, entry: join(folder.path, 'task.json') };
    const loadModule = (): Promise<TaskDefinition> => importModule(folder, files);
    // A task with no programs does not wait for their schemas to load.
    const definition = existsSync(asPrograms.entry)
      ? (await import('./program/task.js')).withPrograms(folder, files, loadModule, options)
      : loadModule();
    const bare = taskOf(folder.name, await definition);
    const versions = new Map<Solver, string>();
    const task = Object.assign(bare, {
      version: versionOf(folder.path),
      solvers: bare.solvers.map((solver) =>
        withLocatedErrors(solver, solver.kind === 'program' ? asPrograms : folder),
      ),
      versionOfSolver(solver: Solver): string {
        const version = versions.get(solver) ?? versionOfSolver(solver, folder, files);
        versions.set(solver, version);
        return version;
      },
    });
    const names = task.solvers.map(({ name }) => name);
    const twice = names.find((name, index) => names.indexOf(name) < index);
    if (twice !== undefined) throw new Error(`two solvers are named "${twice}"`);
    return withLocatedErrors(task, folder);
  } catch (error) {
    throw locatedError(error, folder);
  }
}
