export interface SourceFile {
  hash: string;
  /** Absent if the file is too large to be held. */
  bytes?: Uint8Array;
  isExecutable: boolean;
}

/** What a task is made from, by path from its folder. A path may lead outside that folder. */
export type Sources = ReadonlyMap<string, SourceFile>;

/** One version of a user's own task. Each fingerprint changes when that part is edited, and seldom otherwise. */
export interface TaskCode {
  readonly sources: Sources;
  /** Of all the sources. */
  readonly version: string;
  /** Of what a verdict depends on. */
  readonly rules: string;
  /** Of what the test's notes depend on: the rules, the first answer and the moves. */
  readonly search: string;
  /** By the solvers' names. */
  readonly solvers: Readonly<Record<string, string>>;
  /** Of every file in the folder. Release 0.2 knew no other fingerprint. */
  readonly folder: string;
}

/** The files that were edited, added or removed. */
export function changedFiles(before: Sources, after: Sources): string[] {
  const files = new Set([...before.keys(), ...after.keys()]);
  return [...files].filter((file) => before.get(file)?.hash !== after.get(file)?.hash);
}
