import { chmodSync } from 'node:fs';
import { isAbsolute, join, posix } from 'node:path';
import { reasonOf, UserError } from '../base/errors.js';
import { fingerprint } from '../base/hashes.js';
import { listed } from '../base/text/format.js';
import { decode, latin1Of } from '../base/text/source.js';
import { changedFiles, type SourceFile, type Sources } from '../model/code.js';
import { finderIn } from '../model/test-state.js';
import type { SourceSummary } from '../report/terminal/versions.js';
import { writeZip } from '../store/exchange/zip-writer.js';
import { listFolder, readRawFile, stampOf } from '../store/files/reading.js';
import { replaceFile } from '../store/files/replace-file.js';
import { hasExtension } from '../store/inputs/inputs.js';
import { Selector, type WorkspaceOptions } from '../store/inputs/selection.js';
import { storedTestsOf } from '../store/records/score-file.js';
import { readVersions, sourcesOf, type VersionEntry } from '../store/records/versions.js';
import { Registry } from '../tasks/registry.js';

export interface SourceOptions extends Omit<WorkspaceOptions, 'selectors'> {
  /** A new folder, or a zip, to write the sources to. Without it, the versions are only listed. */
  out?: string;
}

/** A test with the version that found its saved answer; none if that came from elsewhere. */
interface Found {
  label: string;
  version?: string;
}

/** It goes by scores/ and runs none of the task's code, so it works while the task is broken. */
function findersIn(root: string, task: string, selector: Selector): Found[] {
  return [...storedTestsOf(root, task)].flatMap(([name, tests]) => {
    const path = join(root, 'outputs', task, `${name}.out`);
    if (stampOf(path) === null) return [];
    const { bytes } = readRawFile(path);
    const hashes = [latin1Of(bytes), decode(path, bytes).text].map(fingerprint);
    return tests.flatMap(({ standing, answerHash = '', record }, index) => {
      if (!selector.coversTest(task, name, index + 1)) return [];
      const isSame = tests.length > 1 || hashes.includes(answerHash);
      const label = `${task}/${name}${tests.length > 1 ? `#${index + 1}` : ''}`;
      return [{ label, version: isSame ? finderIn(record, standing.objective)?.version : undefined }];
    });
  });
}

/** A version's files by their new paths. With files from outside, the task's folder is one among theirs. */
function filesOf(task: string, sources: Sources): [string, SourceFile][] {
  const depth = Math.max(
    ...[...sources.keys()].map((file) => file.split('/').filter((part) => part === '..').length),
  );
  const folder = depth === 0 ? '' : `${'tasks/'.repeat(depth - 1)}${task}`;
  // A file on another drive goes into a folder named by the drive's letter.
  const placeOf = (file: string): string =>
    posix.join(folder, isAbsolute(file) ? file.replace(':', '') : file);
  return [...sources].map(([file, source]) => [placeOf(file), source]);
}

async function write(out: string, files: [string, Required<SourceFile>][]): Promise<void> {
  if (hasExtension(out, '.zip'))
    return writeZip(
      out,
      files.map(([name, { bytes }]) => ({ name, bytes })),
    );
  if (listFolder(out).length > 0) throw new UserError(`${out} is not empty: name a new folder, or a zip`);
  for (const [name, { bytes, isExecutable }] of files) {
    await replaceFile(join(out, name), bytes).catch((error: unknown) => {
      throw new UserError(`cannot write ${join(out, name)}: ${reasonOf(error)}`);
    });
    if (isExecutable) chmodSync(join(out, name), 0o755);
  }
}

/**
 * Lists the versions of a user's task, and gives back their sources. `TASK@N` is one version, and any other selector
 * stands for the versions that found its saved answers.
 */
export async function source(text: string, options: SourceOptions = {}): Promise<SourceSummary> {
  const { workspace: root = '.', out, onWarning: warn = (): void => undefined } = options;
  const [, named = text, number] = (/^([^/]+)@(\d+)$/.exec(text) ?? []) as (string | undefined)[];
  const selector = new Selector(named, new Registry(root));
  const { task } = selector;
  const all = readVersions(root, task).sort((one, other) => one.number - other.number);
  if (all.length === 0)
    throw new UserError(`no run has saved a version of ${task}; Ratchet keeps those of your own tasks`);
  const found = findersIn(root, task, selector);
  const answersOf = ({ version }: VersionEntry): string[] =>
    found.flatMap((one) => (one.version === version ? [one.label] : []));
  const isListing = out === undefined && text === task;
  const wanted = all.filter(
    (one) => isListing || (number ? one.number === Number(number) : answersOf(one).length > 0),
  );

  const unknown = found
    .filter(({ version }) => !all.some((one) => one.version === version))
    .map(({ label }) => label);
  if (unknown.length > 0 && !number) warn(`no saved version found the answer to ${listed(unknown)}`);
  if (wanted.length === 0)
    throw new UserError(`there is no source for ${text}: ratchet source ${task} lists the versions`);

  const folderOf = (entry: VersionEntry): string => (wanted.length > 1 ? `version-${entry.number}` : '');
  if (out !== undefined) {
    const files = wanted.flatMap((entry) =>
      filesOf(task, sourcesOf(root, task, entry)).flatMap(
        ([name, { bytes, ...facts }]): [string, Required<SourceFile>][] => {
          if (!bytes)
            warn(
              `${name} of version ${entry.number} is left out: it was too large to keep, or has been deleted`,
            );
          return bytes ? [[posix.join(folderOf(entry), name), { ...facts, bytes }]] : [];
        },
      ),
    );
    await write(out, files);
  }
  const versions = wanted.map((entry) => {
    const before = all[all.indexOf(entry) - 1] as VersionEntry | undefined;
    const changed = before
      ? changedFiles(new Map(Object.entries(before.files)), new Map(Object.entries(entry.files)))
      : [];
    return {
      number: entry.number,
      at: entry.at,
      changed,
      answers: answersOf(entry),
      folder: out === undefined ? null : join(out, folderOf(entry)),
    };
  });
  return { task, versions };
}
