import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { reasonOf, UserError } from '../base/errors.js';
import { quote } from '../base/text/format.js';
import { type Download, readDownload } from '../store/exchange/download.js';
import { readRawFile } from '../store/files/reading.js';
import { BUILT_IN } from '../tasks/registry.js';

export const TEMPLATES = ['module', 'program'] as const;
export type Template = (typeof TEMPLATES)[number];

const EXAMPLES = fileURLToPath(new URL('../../examples', import.meta.url));
const EXAMPLE_OF: Record<Template, string> = { module: 'maxcut', program: 'program' };

export interface InitOptions {
  template: Template;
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

/** The download's files that the folder lacks. Refuses one that would replace something else. */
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

/** Adds a task and its inputs to a workspace, new or old. Overwrites nothing. */
export async function initTask(root: string, name: string, options: InitOptions): Promise<InitSummary> {
  const { template, inputs, onWarning = (): void => undefined } = options;
  if (!/^[a-z\d][\w-]*$/i.test(name))
    throw new UserError(`a task's name is made of letters, digits, - and _, unlike ${quote(name)}`);
  if (BUILT_IN.has(name))
    throw new UserError(`${name} is a built-in task: put its inputs in ${join(root, 'inputs', name)}`);
  const folder = join(root, 'tasks', name);
  if (existsSync(folder))
    throw new UserError(`${folder} is there already: give another name, as in ratchet init second`);

  const inputFolder = join(root, 'inputs', name);
  const download = inputs === undefined ? undefined : await readDownload(inputs, onWarning);
  const copies = download ? filesToAdd(download, inputFolder) : [];
  const example = join(EXAMPLES, EXAMPLE_OF[template]);
  const made = readdirSync(example)
    .filter((file) => !(download && file.endsWith('.in')))
    .map((file) => ({
      path: join(file.endsWith('.in') ? inputFolder : folder, file),
      bytes: readRawFile(join(example, file)).bytes,
    }))
    .filter(({ path }) => !existsSync(path));
  try {
    // The task comes last, so that the command can be repeated if copying fails.
    for (const { path, bytes } of [...copies, ...made]) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, bytes, { flag: 'wx' });
    }
    for (const empty of ['outputs', 'scores']) mkdirSync(join(root, empty), { recursive: true });
  } catch (error) {
    throw new UserError(`cannot write in ${root}: ${reasonOf(error)}`);
  }
  return { made: made.map(({ path }) => path), download };
}
