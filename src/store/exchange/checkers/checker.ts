import { posix } from 'node:path';
import type { FileInFolder } from '../folder-or-zip.js';

// What is common to recognising a contest's own checker. It is all done by reading: nothing is run.

export interface FileInDownload extends FileInFolder {
  /** Its path from the top of the download, with forward slashes. */
  place: string;
}

/** A checker, as task.json would state it once its files are in `CHECKER_FOLDER`, each at its place. */
export interface ContestChecker {
  convention: 'testlib' | 'kattis' | 'atcoder';
  /** The program's main file. */
  main: FileInDownload;
  files: FileInDownload[];
  build: string[][];
  command: string[];
  goal: { value: 'minimize' | 'maximize'; reason: string };
  /** What the user should know before trusting it. */
  doubts: string[];
  /** Says which of the download's files may be inputs, if the layout does. */
  inputsAt?: RegExp;
}

/** A place where a checker seems to be. */
export interface Sighting {
  place: string;
  /** The folder of the problem that it belongs to, with a closing slash unless it is the top. */
  root: string;
  /** Undefined if it is in a language that cannot be built here. */
  setUp(): Promise<ContestChecker | undefined> | ContestChecker;
}

export type Program = Pick<ContestChecker, 'main' | 'files' | 'build' | 'command' | 'doubts'>;

export const CHECKER_FOLDER = 'contest';

const STATEMENT = /^(readme|statement|problem|task)\b.*\.(md|txt|tex|html?)$|^readme$/i;
const LOWER_IS_BETTER =
  /minimi[sz]e (\w+ ){0,2}score|(lower|smaller) (\w+ ){0,2}scores?,? (is|are|the) better/i;
const MINIMIZE = /minimi[sz]|(lower|smaller) is better|最小化/i;
const MAXIMIZE = /maximi[sz]|(higher|larger) is better|最大化/i;

export const textOf = (file: FileInFolder): string => Buffer.from(file.read().bytes).toString();
export const copyOf = (place: string): string => posix.join(CHECKER_FOLDER, place);
export const folderOf = ({ place, name }: FileInDownload): string => place.slice(0, -name.length);
export const mentions = (files: FileInDownload[], words: RegExp): boolean =>
  files.some((file) => words.test(textOf(file)));

/** Higher is better unless a statement says otherwise. Of points it must say so outright: a lower cost earns more. */
export function goalOf(all: FileInDownload[], givesPoints: boolean): ContestChecker['goal'] {
  const witness = all
    .filter(({ name }) => STATEMENT.test(name))
    .find((file) => {
      const text = textOf(file);
      return LOWER_IS_BETTER.test(text) || (!givesPoints && MINIMIZE.test(text) && !MAXIMIZE.test(text));
    });
  if (witness) return { value: 'minimize', reason: `from the words of ${witness.place}` };
  const reason = givesPoints ? 'since such a checker gives points' : 'since nothing here says otherwise';
  return { value: 'maximize', reason };
}

export const NO_NUMBER = 'it seems to give no score, so any valid answer has full marks: set checker.pattern';
