import { statSync } from 'node:fs';
import { dirname, extname, join, parse } from 'node:path';
import type { Registry } from '../tasks/registry.js';
import type { Task } from '../tasks/task.js';
import type { Source } from '../text/source.js';
import { inputOf } from './content.js';
import { Ledger, type Services } from './ledger.js';
import { isStandardInput, listFolder, readFileOrStandardInput, readRawFile } from './reading.js';

/** An input file in a workspace, not yet read. */
export interface InputFile {
  task: string;
  name: string;
  path: string;
  /** The files beside it that differ only in their extension. */
  companions: string[];
}

export const byNaturalOrder = new Intl.Collator('en', { numeric: true }).compare;

export function hasExtension(path: string, extension: string | undefined): boolean {
  return extname(path).toLowerCase() === extension;
}

function visibleNames(folder: string): string[] {
  return listFolder(folder).filter((name) => !name.startsWith('.'));
}

/** The paths in a folder, by their names less the extension. */
function groupByName(folder: string): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const file of visibleNames(folder).sort()) {
    const { name } = parse(file);
    groups.set(name, [...(groups.get(name) ?? []), join(folder, file)]);
  }
  return groups;
}

/** Lists a workspace's inputs, by task and then in natural order, and warns of files that would be overlooked. */
export function findInputs(registry: Registry, warn: (message: string) => void): InputFile[] {
  const folder = join(registry.root, 'inputs');
  for (const name of visibleNames(folder).filter((entry) => !registry.names.includes(entry))) {
    const path = join(folder, name);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory())
      warn(`${path} is skipped: ${registry.unknown(name)}`);
    else if (!hasExtension(name, '.md'))
      warn(`${path} is skipped: move it to its task's folder, inputs/TASK/`);
  }
  return registry.names.flatMap((task) =>
    [...groupByName(join(folder, task))]
      .sort(([left], [right]) => byNaturalOrder(left, right))
      .flatMap(([name, companions]) => {
        const inputs = companions.filter((file) => hasExtension(file, '.in'));
        const path = inputs.pop();
        if (!path) warn(`${companions[0]} is skipped: there is no ${name}.in`);
        for (const twin of inputs) warn(`${twin} is skipped: ${String(path)} has the same name`);
        return path ? [{ task, name, path, companions }] : [];
      }),
  );
}

/** Reads an input with its reference file, if there is one. */
export function readInput(
  task: Task,
  { name, path, companions }: Omit<InputFile, 'task'>,
  services?: Services,
): Ledger {
  const read = (file: string): Source => inputOf(task, readRawFile(file));
  const reference = companions.find((file) => hasExtension(file, task.referenceExtension));
  return new Ledger(task, name, read(path), reference ? read(reference) : undefined, services);
}

/** Reads an input from anywhere, or from standard input if there is no path. */
export function readLooseInput(task: Task, path: string | undefined, services?: Services): Ledger {
  if (isStandardInput(path))
    return new Ledger(task, 'input', inputOf(task, readFileOrStandardInput(path)), undefined, services);
  const { name } = parse(path);
  return readInput(task, { name, path, companions: groupByName(dirname(path)).get(name) ?? [] }, services);
}
