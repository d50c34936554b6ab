import { basename } from 'node:path';
import { sha256 } from '../../base/hashes.js';
import type { Sources, TaskCode } from '../../model/code.js';
import type { Solver } from '../../model/solver.js';
import { ENTRIES, type LoadedFiles, type TaskFolder } from '../folder.js';
import type { Settings } from '../program/settings.js';
import type { ModuleParts } from './module-parts.js';
import { ProgramSources } from './programs.js';
import { isSourceCode, SourceTree } from './source-tree.js';

/** A task's files as they are now, read but neither built nor run. */
export interface Scan {
  tree: SourceTree;
  settings: Settings;
  programs: ProgramSources;
  /** Source code that nothing is seen to use. Any solver may, by a name that it works out. */
  unclaimed: string[];
  sources: Sources;
  version: string;
}

/** A file counts by its name and not its path, which may differ from machine to machine. */
function fingerprintOf(sources: Sources, text = ''): string {
  const files = [...sources].map(([file, { hash }]) => `${basename(file)} ${hash}`);
  return sha256([text, ...files.sort()].join('\n')).slice(0, 16);
}

export async function scanTask(folder: TaskFolder, files: LoadedFiles = {}): Promise<Scan> {
  const tree = new SourceTree(folder.path);
  const entries = tree.own.filter((file) => ENTRIES.includes(file));
  // A task with no programs does not wait for their schemas to load.
  const settings = entries.includes('task.json')
    ? (await import('../program/settings.js')).readSettings(folder, files)
    : { solvers: [] };
  const programs = new ProgramSources(tree, settings);
  const ofModule = entries.includes('task.ts') ? tree.closureOf('', ['task.ts']) : [];
  const claimed = new Set([...entries, ...ofModule, ...programs.inPlace, ...programs.ofBuild]);
  const unclaimed = tree.own.filter((file) => isSourceCode(file) && !claimed.has(file));
  const sources = tree.sourcesOf([...claimed, ...unclaimed]);
  return { tree, settings, programs, unclaimed, sources, version: fingerprintOf(sources) };
}

/** `folder` is the fingerprint of the whole folder. */
export function codeOfTask(
  scan: Scan,
  solvers: readonly Solver[],
  module: ModuleParts | undefined,
  folder: string,
): TaskCode {
  const { tree, settings, programs, unclaimed, sources, version } = scan;
  const ofText = (text: string, more: string[] = []): string =>
    fingerprintOf(tree.sourcesOf([...tree.closureOf(text), ...more]), text);
  const ofProgram = (command: string[], options: unknown, more: string[] = []): string =>
    fingerprintOf(tree.sourcesOf([...programs.of(command), ...more]), JSON.stringify(options));
  const { config } = settings;
  const rules = config ? ofProgram(config.checker.command, config) : ofText(module?.rules ?? '');
  const search = module ? ofText(module.moves, unclaimed) : rules;

  function ofSolver({ name, kind }: Solver): string {
    const program = settings.solvers.find((one) => one.name === name);
    if (!program) return kind === 'search' ? search : ofText(module?.solver(name) ?? '', unclaimed);
    return ofProgram(program.command, [program.command, program.parameters, program.minSeconds], unclaimed);
  }
  const byName = Object.fromEntries(solvers.map((solver) => [solver.name, ofSolver(solver)]));
  return { sources, version, rules, search, solvers: byName, folder };
}
