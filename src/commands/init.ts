import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { listFiles } from '../adapters/code/files.js';
import { codeOf, reasonOf, UserError } from '../base/errors.js';
import { foldName, whyNotOnWindows } from '../base/text/file-names.js';
import { quote } from '../base/text/format.js';
import { type ContestChecker, copyOf } from '../store/exchange/checkers/checker.js';
import { SPARE_HEADERS } from '../store/exchange/checkers/cpp.js';
import { type Download, readDownload } from '../store/exchange/download.js';
import { listFolder, readRawFile } from '../store/files/reading.js';
import { BUILT_IN } from '../tasks/registry.js';

export const LANGUAGES = ['cpp', 'python', 'rust'] as const;
export type Language = (typeof LANGUAGES)[number];

const EXAMPLES = fileURLToPath(new URL('../../examples', import.meta.url));
const TEMPLATES = fileURLToPath(new URL('../../templates', import.meta.url));

export interface InitOptions {
  /** What the task starts as. Only a language's template takes the download's checker. */
  from: { example: string } | { language: Language };
  /** A contest's download, as a folder or a zip. Its inputs take the place of the sample. */
  inputs?: string;
  onWarning?: (message: string) => void;
}

export interface InitSummary {
  /** The paths of the template's files. */
  made: string[];
  download?: Download;
}

interface NewFile {
  path: string;
  bytes: Uint8Array;
}

/** A task's files, by their paths in its folder. Those that end in `.in` are its sample inputs. */
type Template = Map<string, Uint8Array>;

export function exampleNames(): string[] {
  return listFolder(EXAMPLES).filter((name) => !name.startsWith('.'));
}

/** A workspace may move to another system, so a name must be good on all. */
function checkName(root: string, name: string): void {
  if (!/^[a-z\d][\w-]*$/i.test(name))
    throw new UserError(`a task's name is made of letters, digits, - and _, unlike ${quote(name)}`);
  if (whyNotOnWindows(name)) throw new UserError(`Windows reserves the name ${name}: give another`);
  const isAlike = (other: string): boolean => foldName(other) === foldName(name);
  const builtIn = [...BUILT_IN.keys()].find(isAlike);
  if (builtIn)
    throw new UserError(`${builtIn} is a built-in task: put its inputs in ${join(root, 'inputs', builtIn)}`);
  for (const parent of ['tasks', 'inputs', 'outputs', 'scores']) {
    const other = listFolder(join(root, parent)).find(
      (one) => isAlike(one) && (one !== name || parent === 'tasks'),
    );
    if (other === undefined) continue;
    const why = other === name ? '' : `, and Windows and macOS take ${name} for it`;
    throw new UserError(
      `${join(root, parent, other)} is there already${why}: give another name, as in ratchet init second`,
    );
  }
}

function filesOf(folder: string, prefix = ''): Template {
  return new Map(listFiles(folder, prefix).map((file) => [file, readRawFile(join(folder, file)).bytes]));
}

/** JSON with each command on a line of its own. */
function textOfSettings(settings: object): string {
  const listOfWords = /\[\n *(".*"(?:,\n *".*")*)\n *\]/g;
  const inOneLine = (_: string, words: string): string => `[${words.replace(/\n */g, ' ')}]`;
  return `${JSON.stringify(settings, null, 2).replace(listOfWords, inOneLine)}\n`;
}

/** Puts the contest's checker in place of the template's own. */
function withChecker(template: Template, { goal, build, command, convention }: ContestChecker): Template {
  const isCheckers = (file: string): boolean => file.startsWith('checker.');
  const own = JSON.parse(String(template.get('task.json'))) as { build?: string[][]; solver: unknown };
  const steps = [...(own.build ?? []).filter((step) => !step.some(isCheckers)), ...build];
  const settings = {
    goal: goal.value,
    build: steps.length > 0 ? steps : undefined,
    solver: own.solver,
    checker: { command, convention },
  };
  const needsHeaders = build.flat().includes(`-idirafter${SPARE_HEADERS}`);
  return new Map([
    ...(needsHeaders ? filesOf(TEMPLATES, `${SPARE_HEADERS}/`) : []),
    ...[...template].filter(([file]) => !isCheckers(file)),
    ['task.json', Buffer.from(textOfSettings(settings))],
  ]);
}

function templateOf(from: InitOptions['from'], checker: ContestChecker | undefined): Template {
  if ('example' in from) return filesOf(join(EXAMPLES, from.example));
  const template = filesOf(join(TEMPLATES, from.language));
  if (checker) return withChecker(template, checker);
  return template.set('sample.in', readRawFile(join(TEMPLATES, 'sample.in')).bytes);
}

/** The download's inputs and companions that the folder lacks. Refuses one that would replace something else. */
function filesToAdd({ inputs, companions }: Download, folder: string): NewFile[] {
  return [...inputs, ...companions].flatMap((file) => {
    const [path, { bytes }] = [join(folder, file.name), file.read()];
    if (!existsSync(path)) return [{ path, bytes }];
    if (readRawFile(path).bytes.equals(bytes)) return [];
    throw new UserError(
      `${path} is there already, and differs from ${file.path}: move it, or give another name`,
    );
  });
}

/** Writes everything, or takes back what it wrote. */
function writeAll(root: string, files: NewFile[]): void {
  const added: string[] = [];
  const addFolder = (path: string): void => {
    if (existsSync(path) || dirname(path) === path) return;
    addFolder(dirname(path));
    mkdirSync(path);
    added.push(path);
  };
  let path = root;
  try {
    for (const file of files) {
      path = file.path;
      addFolder(dirname(resolve(path)));
      writeFileSync(path, '', { flag: 'wx', mode: path.endsWith('.exe') ? 0o777 : 0o666 });
      added.push(path);
      writeFileSync(path, file.bytes);
    }
    for (path of [join(root, 'outputs'), join(root, 'scores')]) addFolder(resolve(path));
  } catch (error) {
    for (const one of added.reverse()) rmSync(one, { recursive: true, force: true });
    const reason = codeOf(error) === 'EEXIST' ? 'the name is taken' : reasonOf(error);
    throw new UserError(`cannot write ${path}: ${reason}; nothing was copied`);
  }
}

/** Adds a task and its inputs to a workspace, new or old. Overwrites nothing, and runs nothing. */
export async function initTask(root: string, name: string, options: InitOptions): Promise<InitSummary> {
  const { from, inputs, onWarning: warn = (): void => undefined } = options;
  checkName(root, name);
  const [folder, inputFolder] = [join(root, 'tasks', name), join(root, 'inputs', name)];
  const download =
    inputs === undefined
      ? undefined
      : await readDownload(inputs, { takesChecker: 'language' in from, platform: process.platform, warn });
  const copies = [
    ...(download ? filesToAdd(download, inputFolder) : []),
    ...(download?.checker?.files ?? []).map((file) => ({
      path: join(folder, copyOf(file.place)),
      bytes: file.read().bytes,
    })),
  ];
  const made = [...templateOf(from, download?.checker)]
    .filter(([file]) => !(download && file.endsWith('.in')))
    .map(([file, bytes]) => ({ path: join(file.endsWith('.in') ? inputFolder : folder, file), bytes }))
    .filter(({ path }) => !existsSync(path));
  // The task comes last, so that the command can be repeated if it is killed while copying.
  writeAll(root, [...copies, ...made]);
  return { made: made.map(({ path }) => path), download };
}
