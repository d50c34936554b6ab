import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { reasonOf } from '../../../text/errors.js';
import { decode } from '../../../text/source.js';
import type { BuildOptions, LoadedFiles, TaskFolder } from '../folder.js';
import { buildIfChanged } from './build.js';
import { type Config, readConfig } from './config.js';
import { readJson } from './json-file.js';
import { SOLVING, type Solving } from './solver-settings.js';

/** task.ts gives the rules, so those of task.json are passed over. */
const BESIDE_MODULE = z.strictObject({
  ...SOLVING,
  goal: z.unknown().optional(),
  score: z.unknown().optional(),
  maxScore: z.unknown().optional(),
  checker: z.unknown().optional(),
});

/** A task.json that never speaks of these is the module's own data. */
const SOLVING_KEY = /"(build|solvers?|command)"\s*:/;

/** What a task's task.json says. It has a `checker` only where there is no task.ts. */
export function readSettings({ path, entry }: TaskFolder, files: LoadedFiles): Config | Solving {
  const file = join(path, 'task.json');
  const text = (files[file] ??= decode(file, readFileSync(file)).text);
  if (file === entry) return readConfig(file, text);
  if (!SOLVING_KEY.test(text)) return {};
  const { build, solver, solvers } = readJson(file, text, BESIDE_MODULE);
  return { build, solver, solvers };
}

/** Where only verdicts are wanted, a solver that does not compile must not stand in their way. */
export async function build(
  folder: string,
  settings: Config | Solving,
  options: BuildOptions,
): Promise<void> {
  if (!settings.build) return;
  if (options.isForSolvers) return buildIfChanged(folder, settings.build, options);
  if (!('checker' in settings)) return;
  try {
    await buildIfChanged(folder, settings.build, options);
  } catch (error) {
    const parts = settings.checker.command.filter((word) => word.startsWith('./'));
    if (!parts.every((word) => existsSync(join(folder, word)))) throw error;
    options.warn(`${reasonOf(error)}; the checker is used as it was`);
  }
}
