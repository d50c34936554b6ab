import { dirname, relative, sep } from 'node:path';
import { addTo, groupBy } from '../../base/collections.js';
import { UserError } from '../../base/errors.js';
import { listed } from '../../base/text/format.js';
import { BEST_KNOWN, hasInputEnding, mayBeInput, nameOf } from '../inputs/input-names.js';
import { hasExtension } from '../inputs/inputs.js';
import { isCalledAnswer } from './answer-names.js';
import { type FileInFolder, type Folder, openFolder } from './folder-or-zip.js';

/** A contest's files, sorted by what a workspace needs. */
export interface Download {
  inputs: FileInFolder[];
  /** Their `.ans` files, and `best-known.csv`. */
  companions: FileInFolder[];
  /** Paths within the download, by the reason. */
  leftOut: Map<string, string[]>;
}

const DEEPEST = 6;
const ANSWER_FOLDER = /^(answers?|out|outputs?|solutions?|submissions?|results?)$/i;
const INPUT_FOLDER = /^(in|inputs?|input_data|data|tests?|instances)$|\.in$/i;
const DOCUMENT =
  /^(readme|licen[cs]e|copying|statement|problem|makefile)(\.\D*)?$|\.(pdf|docx?|html?|tex|png|jpe?g|gif|svg)$/i;
const PROGRAM_OR_ARCHIVE =
  /\.(c|cc|cpp|h|hpp|py|java|jar|rs|go|pas|[cm]?js|ts|sh|bat|exe|toml|lock|zip|gz|tgz|tar|rar|7z)$/i;

const AS_ANSWERS = 'as answers, which ratchet import takes';
const AS_OTHER = 'as not inputs';

function filesUnder(
  folder: Folder,
  leaveOut: (reason: string, path: string) => void,
  depth = 0,
): FileInFolder[] {
  const below = folder.folders().flatMap((inner) => {
    if (ANSWER_FOLDER.test(inner.name)) leaveOut(AS_ANSWERS, inner.path);
    else if (depth === DEEPEST) leaveOut('as too many folders down', inner.path);
    else return filesUnder(inner, leaveOut, depth + 1);
    return [];
  });
  return [...folder.files(), ...below];
}

/** Every NAME.in; failing that, the data files in a folder like `in/`; failing that, those nearest the top. */
function chooseInputs(files: FileInFolder[], top: string): FileInFolder[] {
  const marked = files.filter(({ name }) => hasInputEnding(name));
  if (marked.length > 0) return marked;
  const foldersOf = ({ path }: FileInFolder): string[] => relative(top, path).split(sep).slice(0, -1);
  const data = files.filter(
    ({ name }) =>
      mayBeInput(name) && !isCalledAnswer(name) && !DOCUMENT.test(name) && !PROGRAM_OR_ARCHIVE.test(name),
  );
  const inInputFolders = data.filter((file) => foldersOf(file).some((name) => INPUT_FOLDER.test(name)));
  if (inInputFolders.length > 0) return inInputFolders;
  const least = data.reduce((depth, file) => Math.min(depth, foldersOf(file).length), Infinity);
  return data.filter((file) => foldersOf(file).length === least);
}

/** The `.ans` beside each input, or else the only one of its name; and the first `best-known.csv`. */
function chooseCompanions(files: FileInFolder[], inputs: FileInFolder[]): FileInFolder[] {
  const answers = files.filter(({ name }) => hasExtension(name, '.ans'));
  const references = groupBy(answers, ({ name }) => nameOf(name));
  const chosen = inputs.flatMap((input) => {
    const named = references.get(nameOf(input.name)) ?? [];
    return named.length === 1 ? named : named.filter(({ path }) => dirname(path) === dirname(input.path));
  });
  return [...files.filter(({ name }) => name === BEST_KNOWN).slice(0, 1), ...chosen];
}

/** Keeps one file of each name, since all go into one folder. Throws if two of one name differ. */
function withoutDuplicates(files: FileInFolder[]): FileInFolder[] {
  const byName = new Map<string, FileInFolder>();
  for (const file of files) {
    const namesake = byName.get(file.name);
    if (!namesake) byName.set(file.name, file);
    else if (Buffer.compare(namesake.read().bytes, file.read().bytes) !== 0)
      throw new UserError(
        `${namesake.path} and ${file.path} differ, but have one name: give a folder with one of them`,
      );
  }
  return [...byName.values()];
}

/** Finds the inputs in a folder or a zip, among statements, tools and answers. Writes nothing. */
export async function readDownload(path: string, warn: (message: string) => void): Promise<Download> {
  const leftOut = new Map<string, string[]>();
  const leaveOut = (reason: string, file: string): void => addTo(leftOut, reason, relative(path, file));
  const top = await openFolder(path, warn);
  const files = filesUnder(top, leaveOut);
  const inputs = chooseInputs(files, top.path);
  const companions = chooseCompanions(files, inputs);
  const taken = new Set([...inputs, ...companions]);
  for (const file of files)
    if (!taken.has(file)) leaveOut(isCalledAnswer(file.name) ? AS_ANSWERS : AS_OTHER, file.path);
  if (inputs.length === 0) {
    const found = [...leftOut.values()].flat();
    throw new UserError(`there is no input in ${path}${found.length > 0 ? `, only ${listed(found)}` : ''}`);
  }
  return { inputs: withoutDuplicates(inputs), companions: withoutDuplicates(companions), leftOut };
}
