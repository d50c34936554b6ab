import { dirname, posix, relative } from 'node:path';
import { addTo } from '../../base/collections.js';
import { UserError } from '../../base/errors.js';
import { listed } from '../../base/text/format.js';
import { hasInputEnding, isBestKnown, mayBeInput, nameOf, numberIn } from '../inputs/input-names.js';
import { hasExtension } from '../inputs/inputs.js';
import { isCalledAnswer } from './answer-names.js';
import { atcoderCheckers } from './checkers/atcoder.js';
import type { ContestChecker, FileInDownload, Sighting } from './checkers/checker.js';
import { kattisCheckers } from './checkers/kattis.js';
import { testlibCheckers } from './checkers/testlib.js';
import { type Folder, openFolder } from './folder-or-zip.js';
import { allowedOn, keyOn } from './portable-names.js';

/** A contest's files, sorted by what a workspace needs. Each has the name that its copy is to have. */
export interface Download {
  inputs: FileInDownload[];
  /** Their `.ans` files, and `best-known.csv`. */
  companions: FileInDownload[];
  checker?: ContestChecker;
  /** The places of checkers that are not set up. */
  otherCheckers: string[];
  /** Paths within the download, by the reason. */
  leftOut: Map<string, string[]>;
}

export interface DownloadOptions {
  /** Whether the task can use the contest's checker. */
  takesChecker: boolean;
  platform: NodeJS.Platform;
  warn: (message: string) => void;
}

/** An input, and the jury's file for it. */
interface Case {
  input: FileInDownload;
  reference?: FileInDownload;
}

const DEEPEST = 6;
const ANSWER_FOLDER = /^(answers?|out|outputs?|solutions?|submissions?|results?)$/i;
const INPUT_FOLDER = /^(in|inputs?|input_data|data|tests?|instances)$|\.in$/i;
const DOCUMENT =
  /^(readme|licen[cs]e|copying|statement|problem|makefile)(\.\D*)?$|\.(pdf|docx?|html?|tex|png|jpe?g|gif|svg)$/i;
const PROGRAM_OR_ARCHIVE =
  /\.(c|cc|cpp|h|hpp|py|java|jar|rs|go|pas|[cm]?js|ts|sh|bat|exe|toml|lock|zip|gz|tgz|tar|rar|7z)$/i;
const TOOL_SETTINGS =
  /^((seeds?|requirements|CMakeLists)\.txt|(testdata|test_group|config)\.yaml|rust-toolchain)$/i;

const AS_ANSWERS = 'as answers, which ratchet import takes';
const AS_OTHER = 'as not inputs';

function filesUnder(
  folder: Folder,
  leaveOut: (reason: string, path: string) => void,
  above: string[] = [],
): FileInDownload[] {
  const below = folder.folders().flatMap((inner) => {
    if (ANSWER_FOLDER.test(inner.name)) leaveOut(AS_ANSWERS, inner.path);
    else if (above.length === DEEPEST) leaveOut('as too many folders down', inner.path);
    else return filesUnder(inner, leaveOut, [...above, inner.name]);
    return [];
  });
  return [...folder.files().map((file) => ({ ...file, place: [...above, file.name].join('/') })), ...below];
}

function foldersOf({ place }: FileInDownload): string[] {
  return place.split('/').slice(0, -1);
}

/**
 * Every NAME.in; failing that, the data files in a folder like `in/`; failing that, those nearest the top, unless
 * they look like notes above a series of numbered files.
 */
function chooseInputs(files: FileInDownload[]): FileInDownload[] {
  const marked = files.filter(({ name }) => hasInputEnding(name));
  if (marked.length > 0) return marked;
  const data = files.filter(
    ({ name }) =>
      mayBeInput(name) &&
      !isCalledAnswer(name) &&
      // Polygon keeps the jury's file for the test `01` in `01.a`.
      !/^\d+\.a$/.test(name) &&
      ![DOCUMENT, PROGRAM_OR_ARCHIVE, TOOL_SETTINGS].some((kind) => kind.test(name)),
  );
  const inInputFolders = data.filter((file) => foldersOf(file).some((name) => INPUT_FOLDER.test(name)));
  if (inInputFolders.length > 0) return inInputFolders;

  // A folder like `out_seed0-99` or `outA` has files of the same names as the inputs.
  const rest = data.filter((file) => !/^out(puts?)?([^a-z]|$)/.test(foldersOf(file).at(-1) ?? ''));
  const least = rest.reduce((depth, file) => Math.min(depth, foldersOf(file).length), Infinity);
  const nearest = rest.filter((file) => foldersOf(file).length === least);
  const series = rest.filter(({ name }) => /^\d+$/.test(nameOf(name)));
  return series.length > nearest.length && !nearest.some(({ name }) => numberIn(name)) ? series : nearest;
}

/**
 * Gives each input the `.ans` beside it, or else the only one of its name. A testlib checker's third argument
 * also goes by other names.
 */
function casesOf(inputs: FileInDownload[], files: FileInDownload[], checker?: ContestChecker): Case[] {
  const answers = files.filter(({ name }) => hasExtension(name, '.ans'));
  const references = Map.groupBy(answers, ({ name }) => nameOf(name));
  const byPlace = new Map(files.map((file) => [file.place, file]));
  return inputs.map((input) => {
    const named = references.get(nameOf(input.name)) ?? [];
    const others = [`${input.name}.a`];
    if (checker?.convention === 'testlib')
      others.push(`${nameOf(input.name)}.out`, input.name.replace(/^in/, 'out'));
    const reference =
      named.find(({ path }) => dirname(path) === dirname(input.path)) ??
      // One that lies beside a namesake of this input is that one's.
      named.find(({ place }) => named.length === 1 && !byPlace.has(posix.join(place, '..', input.name))) ??
      others
        .map((name) => byPlace.get(posix.join(input.place, '..', name)))
        .find((file) => file && file !== input);
    return { input, reference };
  });
}

function differ(one: FileInDownload, other: FileInDownload): boolean {
  return Buffer.compare(one.read().bytes, other.read().bytes) !== 0;
}

/**
 * Keeps one case of each name, since all go into one folder. Two that differ may be of two problems, which is an
 * error. Under one checker they are of two groups, such as `sample` and `secret`, and get their folders' names.
 */
function withoutNamesakes(cases: Case[], isOneProblem: boolean): Case[] {
  return [...Map.groupBy(cases, ({ input }) => input.name).values()].flatMap((group) => {
    const reference = group.find((one) => one.reference)?.reference;
    const clash = group
      .flatMap((one) => [
        [group[0].input, one.input],
        ...(reference && one.reference ? [[reference, one.reference]] : []),
      ])
      .find(([one, other]) => one !== other && differ(one, other));
    if (!clash) return [{ input: group[0].input, reference }];
    if (!isOneProblem)
      throw new UserError(
        `${clash[0].path} and ${clash[1].path} differ, but have one name: give a folder with one of them`,
      );
    return group.map((one) => ({
      ...one,
      input: { ...one.input, name: one.input.place.split('/').slice(-2).join('-') },
    }));
  });
}

/** Gives the inputs names that the system allows and tells apart, whatever their endings, as their answers need. */
function namedFor(platform: NodeJS.Platform, cases: Case[]): Case[] {
  const allowed = cases.map(({ input }) => allowedOn(platform, input.name));
  const wanted = new Set(allowed.map((name) => keyOn(platform, nameOf(name))));
  const given = new Set<string>();
  return cases.map(({ input, reference }, index) => {
    const plain = nameOf(allowed[index]);
    const isFree = (name: string): boolean =>
      !given.has(keyOn(platform, name)) && (name === plain || !wanted.has(keyOn(platform, name)));
    let name = plain;
    for (let count = 2; !isFree(name); count++) name = `${plain}-${count}`;
    given.add(keyOn(platform, name));
    return {
      input: { ...input, name: name + allowed[index].slice(plain.length) },
      reference: reference && { ...reference, name: `${name}.ans` },
    };
  });
}

/** Those of the first kind that the download has. Kattis comes first, since its validator may use testlib. */
function findCheckers(files: FileInDownload[], platform: NodeJS.Platform): Sighting[] {
  const kinds = [kattisCheckers(files), atcoderCheckers(files, platform), testlibCheckers(files)];
  const found = kinds.find((sightings) => sightings.length > 0) ?? [];
  return found.sort((left, right) => left.root.length - right.root.length);
}

async function setUpFirst(sightings: Sighting[], path: string): Promise<ContestChecker | undefined> {
  if (sightings.some(({ root }) => !root.startsWith(sightings[0].root)))
    throw new UserError(
      `${path} has the checkers of several problems, ${listed(sightings.map(({ place }) => place))}: give the folder of one`,
    );
  return sightings.at(0)?.setUp();
}

/** Finds the inputs and the checker in a folder or a zip, among statements, tools and answers. Writes nothing. */
export async function readDownload(path: string, options: DownloadOptions): Promise<Download> {
  const { takesChecker, platform, warn } = options;
  const leftOut = new Map<string, string[]>();
  const leaveOut = (reason: string, file: string): void => addTo(leftOut, reason, relative(path, file));
  const all = filesUnder(await openFolder(path, warn), leaveOut);
  const sightings = findCheckers(all, platform);
  const checker = takesChecker ? await setUpFirst(sightings, path) : undefined;

  const files = all.filter((file) => !checker?.files.includes(file));
  const inLayout = chooseInputs(files.filter(({ place }) => checker?.inputsAt?.test(place)));
  const found = casesOf(inLayout.length > 0 ? inLayout : chooseInputs(files), files, checker);
  const bestKnown = files.filter(({ name }) => isBestKnown(name)).slice(0, 1);
  const taken = new Set([...found.flatMap(({ input, reference }) => [input, reference]), ...bestKnown]);
  for (const file of files)
    if (!taken.has(file)) leaveOut(isCalledAnswer(file.name) ? AS_ANSWERS : AS_OTHER, file.path);
  if (found.length === 0) {
    const rest = [...leftOut.values()].flat();
    throw new UserError(`there is no input in ${path}${rest.length > 0 ? `, only ${listed(rest)}` : ''}`);
  }

  const cases = namedFor(platform, withoutNamesakes(found, checker !== undefined));
  const inputs = cases.map(({ input }) => input);
  const unportable = namedFor('win32', cases).filter(({ input }, index) => input.name !== inputs[index].name);
  if (unportable.length > 0)
    warn(
      `before you take this workspace to Windows or macOS, rename ${listed(unportable.map(({ input }) => input.place))}`,
    );
  return {
    inputs,
    companions: [...bestKnown, ...cases.flatMap(({ reference }) => reference ?? [])],
    checker,
    otherCheckers: sightings.slice(checker ? 1 : 0).map(({ place }) => place),
    leftOut,
  };
}
