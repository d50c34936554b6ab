import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { reasonOf } from '../../base/errors.js';
import { decode } from '../../base/text/source.js';
import type { BuildOptions, LoadedFiles, TaskFolder } from '../folder.js';
import { buildIfChanged } from './build.js';
import { type Config, readConfig } from './config.js';
import { readJson } from './json-file.js';
import { SOLVERS_CONFIG, type SolversConfig } from './solver-settings.js';

/** The schema of a task.json beside a task.ts. The module gives the rules, so those here are ignored. */
const BESIDE_MODULE = z.strictObject({
  ...SOLVERS_CONFIG,
  goal: z.unknown().optional(),
  score: z.unknown().optional(),
  maxScore: z.unknown().optional(),
  checker: z.unknown().optional(),
});

/** A task.json with none of these keys is not Ratchet's: it is data for the module. */
const SOLVERS_CONFIG_KEY = /"(build|solvers?|command)"\s*:/;

/** What a task's task.json says. It has a `checker` only where there is no task.ts. */
export function readSettings({ path, entry }: TaskFolder, files: LoadedFiles): Config | SolversConfig {
  const file = join(path, 'task.json');
  const text = (files[file] ??= decode(file, readFileSync(file)).text);
  if (file === entry) return readConfig(file, text);
  if (!SOLVERS_CONFIG_KEY.test(text)) return {};
  const { build, solver, solvers } = readJson(file, text, BESIDE_MODULE);
  return { build, solver, solvers };
}

/**
 * Runs the task's build, if it is needed. A command that only judges goes on after a failed build, if the checker's
 * files are there.
 */
export async function build(
  folder: string,
  settings: Config | SolversConfig,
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
