import { join } from 'node:path';
import type { BuildOptions } from '../../adapters/folder.js';
import { UserError } from '../../base/errors.js';
import { finderByName, foldName } from '../../base/text/file-names.js';
import { plural, quote } from '../../base/text/format.js';
import type { Sources } from '../../model/code.js';
import type { Task } from '../../model/task.js';
import { Registry } from '../../tasks/registry.js';
import { readVersions, sourcesOf } from '../records/versions.js';
import type { TestEntry } from '../test-entry.js';
import type { InputTests } from './input-tests.js';
import { findInputs, type InputFile } from './inputs.js';

/** `TASK`, `TASK/NAME` or `TASK/NAME#TEST`, with `/` or `\`. Case counts only where it tells two names apart. */
export class Selector {
  readonly task: string;
  private readonly name: string | undefined;
  private readonly test: number | undefined;
  /** With the test's number, since an input's own name may end in `#2`. */
  private readonly wholeName: string | undefined;
  private readonly isExact: boolean;

  constructor(
    readonly text: string,
    registry: Registry,
    files = findInputs(registry, () => undefined),
  ) {
    const parts: (string | undefined)[] | null = /^([^/\\#]+)(?:[/\\]((.+?)(?:#(\d+))?)?)?$/s.exec(
      text.normalize(),
    );
    if (!parts?.[1])
      throw new UserError(`${quote(text)} is not a selector: write TASK, TASK/NAME or TASK/NAME#TEST`);
    const task = finderByName(registry.names, (name) => name)(parts[1]).at(0);
    if (task === undefined) throw new UserError(registry.unknown(parts[1]));
    this.task = task;
    this.wholeName = parts[2];
    this.name = parts[3];
    this.test = parts[4] === undefined ? undefined : Number(parts[4]);
    this.isExact = files.some(
      (file) => file.task === task && [this.name, this.wholeName].includes(file.name.normalize()),
    );
  }

  coversInput(task: string, name: string): boolean {
    return (
      task === this.task &&
      (this.name === undefined || this.means(this.name, name) || this.means(this.wholeName, name))
    );
  }

  coversTest(task: string, name: string, test: number): boolean {
    return (
      this.coversInput(task, name) &&
      (this.test === undefined || this.test === test || this.means(this.wholeName, name))
    );
  }

  private means(typed: string | undefined, name: string): boolean {
    return this.isExact ? typed === name.normalize() : foldName(typed ?? '') === foldName(name);
  }
}

export interface WorkspaceOptions {
  /** The current folder by default. */
  workspace?: string;
  /** `TASK`, `TASK/NAME` or `TASK/NAME#TEST`; everything by default. */
  selectors?: string[];
  /** Receives warnings, one line each. */
  onWarning?: (message: string) => void;
}

export interface Selection {
  root: string;
  registry: Registry;
  files: InputFile[];
  /** Selected or not. */
  allFiles: InputFile[];
  selectors: Selector[];
  warn: (message: string) => void;
}

/** Finds the inputs that the selectors name, without reading them. */
export function select(options: WorkspaceOptions, building?: Omit<BuildOptions, 'warn'>): Selection {
  const { workspace: root = '.', onWarning: warn = (): void => undefined } = options;
  const usedSince = (task: string, milliseconds: number): Sources | undefined => {
    const last = readVersions(root, task).at(-1);
    return last && Date.parse(last.at) > milliseconds ? sourcesOf(root, task, last) : undefined;
  };
  const registry = new Registry(root, { ...building, warn, usedSince });
  const files = findInputs(registry, warn);
  const selectors = (options.selectors ?? []).map((text) => new Selector(text, registry, files));
  const unmatched = selectors.find(
    (selector) => !files.some(({ task, name }) => selector.coversInput(task, name)),
  );
  if (unmatched || files.length === 0) {
    const problem = unmatched ? `no input matches ${unmatched.text}` : 'there are no inputs';
    throw new UserError(`${problem}: Ratchet looks for ${join(root, 'inputs', 'TASK', 'NAME.in')}`);
  }
  return { root, registry, files: selectFiles(files, selectors), allFiles: files, selectors, warn };
}

export function selectFiles(files: InputFile[], selectors: Selector[]): InputFile[] {
  return files.filter(
    ({ task, name }) => selectors.length === 0 || selectors.some((one) => one.coversInput(task, name)),
  );
}

/** Warns of names in a solver's `inputs` that match no input, since a typing slip would leave it idle unnoticed. */
export function warnOfUnknownInputs({ allFiles, warn }: Selection, tasks: Task[]): void {
  for (const task of new Set(tasks)) {
    const names = allFiles.filter((file) => file.task === task.name).map(({ name }) => name.normalize());
    for (const { name, inputs = [] } of task.solvers) {
      const unknown = inputs.filter((input) => !names.includes(input.normalize()));
      if (unknown.length > 0)
        warn(`${task.name}: ${name} is for ${unknown.map(quote).join(', ')}, but no input is named so`);
    }
  }
}

export function selectTests(
  { input: { task, name }, tests }: InputTests,
  selectors: Selector[],
): TestEntry[] {
  if (selectors.length === 0) return tests;
  const selected = new Set<TestEntry>();
  for (const selector of selectors.filter((one) => one.coversInput(task.name, name))) {
    const covered = tests.filter((test) => selector.coversTest(task.name, name, test.number));
    if (covered.length === 0) {
      throw new UserError(
        `no test matches ${selector.text}: ${name} has ${plural(tests.length, 'test')}, counted from 1`,
      );
    }
    for (const test of covered) selected.add(test);
  }
  return tests.filter((test) => selected.has(test));
}
