#!/usr/bin/env node
import { UserError } from '../base/errors.js';
import { BUILT_IN } from '../tasks/registry.js';
import { EXIT, ignoreClosedOutputs, print, tell } from './output.js';

/**
 * Answers `solve` for an exact task without loading the flag parser, which takes longer than most such inputs, and
 * a judge times the whole process. Returns false for any other command line.
 */
async function solveWithoutParser([command, name, ...paths]: string[]): Promise<boolean> {
  const loadTask = BUILT_IN.get(name);
  if (command !== 'solve' || !loadTask || paths.length > 1 || /^[-']/.test(paths.at(0) ?? '')) return false;
  const [task, { solveExactly }] = await Promise.all([loadTask(), import('../commands/solve-exactly.js')]);
  if (task.isExact) print(solveExactly(task, paths.at(0)));
  return task.isExact;
}

ignoreClosedOutputs();
try {
  const args = process.argv.slice(2);
  if (!(await solveWithoutParser(args))) await (await import('./parser.js')).runCommandLine(args);
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  tell(error.message);
  process.exitCode = EXIT.badInput;
}
