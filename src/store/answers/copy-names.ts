import { join } from 'node:path';
import { addTo } from '../../base/collections.js';
import { listFolder } from '../files/reading.js';

/** The folder for answer files that were replaced. */
export const SET_ASIDE = 'set-aside';
/** The folder for a second copy of the present answers, in case something overwrites them. */
export const BACKUP = '.backup';

/** Part of the name of a copy that Ratchet wrote: hashes of the rules that judged it, and of the objectives it got. */
export interface Signature {
  rules: string;
  objectives: string;
}

/** A copy of an answer file. */
export interface Copy {
  folder: typeof SET_ASIDE | typeof BACKUP;
  /** When it was made, in a form that sorts and suits a file's name. */
  moment: string;
  /** Absent if the file came from someone else. */
  signature?: Signature;
  /** It holds answers on which the judge gave no verdict. */
  isUnjudged?: boolean;
}

const COPY_NAME = /^(.*)\.(\d{4}-\d\d-\d\dT[\d-]{12}Z)(?:\.([\da-f]{8})-([\da-f]{8})|\.(unjudged))?\.out$/s;

export function momentOf(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(/[:.]/g, '-');
}

export function nameOfCopy(input: string, { moment, signature, isUnjudged }: Copy): string {
  const mark = signature ? `.${signature.rules}-${signature.objectives}` : isUnjudged ? '.unjudged' : '';
  return `${input}.${moment}${mark}.out`;
}

/** The name of the input that a copy answers; undefined if the file is not named like a copy. */
export function inputOfCopy(fileName: string): string | undefined {
  return COPY_NAME.exec(fileName)?.[1];
}

/** The copies under `outputs/TASK`, by the name of their input. */
export function listCopies(outputs: string): Map<string, Copy[]> {
  const copies = new Map<string, Copy[]>();
  for (const folder of [SET_ASIDE, BACKUP] as const) {
    for (const name of listFolder(join(outputs, folder))) {
      const match = COPY_NAME.exec(name);
      if (!match) continue;
      const [, input, moment, rules, objectives, unjudged] = match;
      const signature = rules ? { rules, objectives } : undefined;
      addTo(copies, input, { folder, moment, signature, isUnjudged: Boolean(unjudged) });
    }
  }
  return copies;
}
