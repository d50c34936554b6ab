import { basename, dirname, extname, join } from 'node:path';
import { statusOf } from '../../adapters/code/files.js';
import { groupBy } from '../../base/collections.js';
import type { Source } from '../../base/text/source.js';
import type { Task } from '../../model/task.js';
import { Input } from '../../model/test.js';
import { BUILT_IN, type Registry } from '../../tasks/registry.js';
import { inputOf } from '../answers/content.js';
import { isStandardInput, listFolder, readFileOrStandardInput, readRawFile } from '../files/reading.js';
import { BEST_KNOWN, hasInputEnding, mayBeInput, nameOf } from './input-names.js';
import { type InputTests, readTests, type Surroundings } from './input-tests.js';

/** An input file in a workspace, not yet read. */
export interface InputFile {
  task: string;
  name: string;
  path: string;
  /** The files beside it that differ only in their ending. */
  companions: string[];
}

export const byNaturalOrder = new Intl.Collator('en', { numeric: true }).compare;

export function hasExtension(path: string, extension: string | undefined): boolean {
  return extname(path).toLowerCase() === extension;
}

export function isFolder(path: string): boolean {
  return statusOf(path)?.isDirectory() ?? false;
}

function visibleNames(folder: string): string[] {
  return listFolder(folder).filter((name) => !name.startsWith('.'));
}

/** The paths in a folder, by their names less the ending. */
function groupByName(folder: string): Map<string, string[]> {
  const files = visibleNames(folder).filter((file) => file !== BEST_KNOWN);
  return groupBy(
    files.sort().map((file) => join(folder, file)),
    nameOf,
  );
}

/** Which of several files with one name is the input: `NAME.in` if there is one, and an answer last. */
function preferredInput(paths: string[]): string | undefined {
  return (
    paths.findLast((path) => hasExtension(path, '.in')) ??
    paths.find((path) => !/\.(out|sol|sln)$/i.test(path)) ??
    paths.at(0)
  );
}

function inputsOfTask(folder: string, task: string, warn: (message: string) => void): InputFile[] {
  const groups = [...groupByName(folder)].sort(([left], [right]) => byNaturalOrder(left, right));
  const isOwn = !BUILT_IN.has(task);
  const takesAnyName = isOwn && !groups.some(([, paths]) => paths.some(hasInputEnding));
  const isInput = (path: string): boolean =>
    takesAnyName ? mayBeInput(basename(path)) && !isFolder(path) : hasInputEnding(path);
  const whyNot = (path: string, name: string): string => {
    if (isFolder(path)) return 'it is a folder';
    if (hasExtension(path, '.md')) return 'a .md file is no input';
    if (takesAnyName) return `there is no input named ${name}`;
    const rule =
      isOwn && mayBeInput(path) ? ', and other endings count only in a folder with no .in file' : '';
    return `there is no ${name}.in${rule}`;
  };
  return groups.flatMap(([name, companions]) => {
    const candidates = companions.filter(isInput);
    const path = preferredInput(candidates);
    if (!path) {
      for (const file of companions) warn(`${file} is skipped: ${whyNot(file, name)}`);
      return [];
    }
    for (const namesake of candidates)
      if (namesake !== path) warn(`${namesake} is skipped: ${path} has the same name`);
    return [{ task, name, path, companions }];
  });
}

/** Lists a workspace's inputs, by task and then in natural order, and warns of files that would be overlooked. */
export function findInputs(registry: Registry, warn: (message: string) => void): InputFile[] {
  const folder = join(registry.root, 'inputs');
  for (const name of visibleNames(folder).filter((entry) => !registry.names.includes(entry))) {
    const path = join(folder, name);
    if (isFolder(path)) warn(`${path} is skipped: ${registry.unknown(name)}`);
    else if (!hasExtension(name, '.md'))
      warn(`${path} is skipped: move it to its task's folder, inputs/TASK/`);
  }
  return registry.names.flatMap((task) => inputsOfTask(join(folder, task), task, warn));
}

/** Reads an input with its reference file, if there is one. */
export function readInput(
  task: Task,
  { name, path, companions }: Omit<InputFile, 'task'>,
  surroundings: Surroundings,
): InputTests {
  const read = (file: string): Source => inputOf(task, readRawFile(file));
  const reference = companions.find((file) => hasExtension(file, task.referenceExtension));
  return readTests(new Input(task, name, read(path), reference ? read(reference) : undefined), surroundings);
}

/** Reads an input from anywhere, or from standard input if there is no path. */
export function readLooseInput(task: Task, path: string | undefined, surroundings: Surroundings): InputTests {
  if (isStandardInput(path))
    return readTests(new Input(task, 'input', inputOf(task, readFileOrStandardInput(path))), surroundings);
  const name = nameOf(path);
  return readInput(
    task,
    { name, path, companions: groupByName(dirname(path)).get(name) ?? [] },
    surroundings,
  );
}
