import { basename, dirname, extname, join } from 'node:path';
import { statusOf } from '../../adapters/code/files.js';
import { finderByName, foldName } from '../../base/text/file-names.js';
import type { Source } from '../../base/text/source.js';
import type { Task } from '../../model/task.js';
import { Input } from '../../model/test.js';
import { BUILT_IN, type Registry } from '../../tasks/registry.js';
import { inputOf } from '../answers/content.js';
import {
  isSameFile,
  isStandardInput,
  listFolder,
  readFileOrStandardInput,
  readRawFile,
} from '../files/reading.js';
import { hasInputEnding, isBestKnown, isVisible, mayBeInput, nameOf } from './input-names.js';
import { type InputTests, readTests, type Surroundings } from './input-tests.js';

/** An input file in a workspace, not yet read. */
export interface InputFile {
  task: string;
  name: string;
  path: string;
  /** The files beside it that differ only in their ending. */
  companions: string[];
  /** Its name in outputs/, if its answer is there in another case or Unicode form. */
  savedAs?: string;
}

export const byNaturalOrder = new Intl.Collator('en', { numeric: true }).compare;

export function hasExtension(path: string, extension: string | undefined): boolean {
  return extname(path).toLowerCase() === extension;
}

export function isFolder(path: string): boolean {
  return statusOf(path)?.isDirectory() ?? false;
}

function visibleNames(folder: string): string[] {
  return listFolder(folder).filter(isVisible);
}

/** The paths in a folder, by their names less the ending. */
function groupByName(folder: string): Map<string, string[]> {
  const files = visibleNames(folder).filter((file) => !isBestKnown(file));
  return Map.groupBy(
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
  const inputs = groups.flatMap(([name, companions]) => {
    const path = preferredInput(companions.filter(isInput));
    return path ? [{ task, name, path, companions }] : [];
  });
  const inputsNamed = finderByName(inputs, ({ name }) => name);
  for (const [name, files] of groups) {
    const alike = inputsNamed(name);
    const owner = alike.find((input) => input.name === name) ?? alike.at(0);
    if (!owner) for (const file of files) warn(`${file} is skipped: ${whyNot(file, name)}`);
    else if (owner.name !== name) owner.companions.push(...files);
    else
      for (const namesake of files.filter((file) => file !== owner.path && isInput(file)))
        warn(`${namesake} is skipped: ${owner.path} has the same name`);
  }
  return withoutNamesakes(inputs, warn);
}

/** Where the file system ignores case, `A.txt` and `a.dat` would have one answer file between them. */
function withoutNamesakes(inputs: InputFile[], warn: (message: string) => void): InputFile[] {
  const alike = Map.groupBy(inputs, ({ name }) => foldName(name));
  return inputs.filter(({ name, path }) => {
    const [first] = alike.get(foldName(name)) ?? [];
    if (first.path === path) return true;
    const respelt = join(dirname(path), name + basename(first.path).slice(first.name.length));
    if (!isSameFile(first.path, respelt)) return true;
    warn(`${path} is skipped: ${first.path} has the same name`);
    return false;
  });
}

/** A name's case or Unicode form may change on its way between systems, and must not part an input from its answer. */
function withSavedNames(inputs: InputFile[], outputs: string): InputFile[] {
  const saved = new Set(namesOfAnswersIn(outputs));
  const unanswered = inputs.filter(({ name }) => !saved.delete(name));
  const straysNamed = finderByName([...saved], (name) => name);
  for (const input of unanswered) {
    const stray = straysNamed(input.name).find((name) => saved.delete(name));
    if (stray) input.savedAs = stray;
  }
  return inputs;
}

function namesOfAnswersIn(outputs: string): string[] {
  try {
    return listFolder(outputs).flatMap((file) => (file.endsWith('.out') ? [basename(file, '.out')] : []));
  } catch {
    // It is reported when an answer is read or saved.
    return [];
  }
}

/** Lists a workspace's inputs, by task and then in natural order, and warns of files that would be overlooked. */
export function findInputs(registry: Registry, warn: (message: string) => void): InputFile[] {
  const folder = join(registry.root, 'inputs');
  for (const name of visibleNames(folder).filter((entry) => !registry.names.includes(entry))) {
    const path = join(folder, name);
    if (
      registry.names.some((task) => foldName(task) === foldName(name) && isSameFile(path, join(folder, task)))
    )
      continue;
    if (isFolder(path)) warn(`${path} is skipped: ${registry.unknown(name)}`);
    else if (!hasExtension(name, '.md'))
      warn(`${path} is skipped: move it to its task's folder, inputs/TASK/`);
  }
  return registry.names.flatMap((task) =>
    withSavedNames(inputsOfTask(join(folder, task), task, warn), join(registry.root, 'outputs', task)),
  );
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
  const isAnotherInput = (file: string): boolean =>
    extname(file) === extname(path) && !isSameFile(file, path);
  const companions = [...groupByName(dirname(path))].flatMap(([other, files]) =>
    other === name || (foldName(other) === foldName(name) && !files.some(isAnotherInput)) ? files : [],
  );
  return readInput(task, { name, path, companions }, surroundings);
}
