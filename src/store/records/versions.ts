import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { shortHash } from '../../base/hashes.js';
import { inParallel } from '../../base/parallel.js';
import type { SourceFile, Sources, TaskCode } from '../../model/code.js';
import { listFolder, readRawFile, stampOf } from '../files/reading.js';
import { FILES_AT_ONCE, replaceFile } from '../files/replace-file.js';
import { FORMAT, parseStored, readStored } from './format.js';

/** Besides these, a version stays as long as it is the finder of a saved answer. More takes more disk. */
const LATEST_KEPT = 20;
const INDEX = 'index.json';

/** A version of a user's task that some run has used. */
export interface VersionEntry extends Pick<TaskCode, 'version' | 'solvers'> {
  /** Counted from 1. */
  number: number;
  /** When a run last went over to it. */
  at: string;
  /** By path from the task's folder. Each one's content lies beside the index, under its hash, unless it is too large. */
  files: Record<string, Omit<SourceFile, 'bytes'>>;
}

function folderOf(root: string, task: string): string {
  return join(root, 'scores', task, 'versions');
}

/** In the order in which they were last used. None if the index is damaged. */
export function readVersions(root: string, task: string): VersionEntry[] {
  const path = join(folderOf(root, task), INDEX);
  const stored = parseStored(path, readStored(path, () => undefined) ?? '') as {
    versions?: VersionEntry[];
    checksum?: string;
  } | null;
  return stored?.versions && stored.checksum === shortHash(stored.versions) ? stored.versions : [];
}

export function sourcesOf(root: string, task: string, { files }: VersionEntry): Sources {
  const contentOf = (path: string): Uint8Array | undefined =>
    stampOf(path) === null ? undefined : readRawFile(path).bytes;
  return new Map(
    Object.entries(files).map(([file, facts]) => [
      file,
      { ...facts, bytes: contentOf(join(folderOf(root, task), facts.hash)) },
    ]),
  );
}

/** Adds a version, and drops old ones. `finders` gives the versions that found the saved answers. */
export async function saveVersion(
  root: string,
  task: string,
  code: TaskCode,
  finders: () => Set<string | undefined>,
): Promise<void> {
  const { version, solvers, sources } = code;
  const folder = folderOf(root, task);
  const known = readVersions(root, task);
  const held = new Set(listFolder(folder));
  await inParallel([...sources.values()], FILES_AT_ONCE, async ({ hash, bytes }) => {
    if (bytes && !held.has(hash)) await replaceFile(join(folder, hash), bytes);
  });
  if (known.at(-1)?.version === version) return;

  const number =
    known.find((one) => one.version === version)?.number ??
    1 + Math.max(0, ...known.map((one) => one.number));
  const files = Object.fromEntries(
    [...sources].map(([file, { hash, isExecutable }]) => [file, { hash, isExecutable }]),
  );
  const all = [
    ...known.filter((one) => one.version !== version),
    { number, at: new Date().toISOString(), version, solvers, files },
  ];
  const needed = all.length > LATEST_KEPT ? finders() : undefined;
  const versions = all.filter((one, index) => index >= all.length - LATEST_KEPT || needed?.has(one.version));
  await replaceFile(
    join(folder, INDEX),
    `${JSON.stringify({ format: FORMAT, checksum: shortHash(versions), versions })}\n`,
  );

  // Only a dropped version's files go, so that a damaged index loses no source.
  const hashesIn = (entries: VersionEntry[]): string[] =>
    entries.flatMap((one) => Object.values(one.files).map(({ hash }) => hash));
  const kept = new Set(hashesIn(versions));
  for (const hash of hashesIn(all)) if (!kept.has(hash)) rmSync(join(folder, hash), { force: true });
}
