import { basename, join } from 'node:path';
import { statusOf } from '../../adapters/code/files.js';
import type { RawFile } from '../../base/text/source.js';
import { listFolder, readRawFile } from '../files/reading.js';
import { isVisible } from '../inputs/input-names.js';
import { byNaturalOrder, hasExtension, isFolder } from '../inputs/inputs.js';

export interface FileInFolder {
  /** With no folder in it. */
  name: string;
  /** For messages: inside a zip it names nothing on disk. */
  path: string;
  read(): RawFile;
}

/** A folder on disk or in a zip. It lists in natural order, without what a system or an archiver has added. */
export interface Folder {
  name: string;
  path: string;
  files(): FileInFolder[];
  folders(): Folder[];
}

interface NestedFile {
  /** The names that lead to it from the top of the zip. */
  parts: string[];
  bytes: Buffer;
}

function inOrder<Item extends { name: string }>(items: Item[]): Item[] {
  return items.sort((left, right) => byNaturalOrder(left.name, right.name));
}

function folderOnDisk(path: string): Folder {
  const children = (kind: 'isFile' | 'isDirectory'): string[] =>
    listFolder(path)
      .filter(isVisible)
      .sort(byNaturalOrder)
      .map((name) => join(path, name))
      .filter((child) => statusOf(child)?.[kind]());
  return {
    name: basename(path),
    path,
    files: () =>
      children('isFile').map((file) => ({ name: basename(file), path: file, read: () => readRawFile(file) })),
    folders: () => children('isDirectory').map(folderOnDisk),
  };
}

function folderInZip(path: string, contents: NestedFile[], depth: number): Folder {
  const isBelow = ({ parts }: NestedFile): boolean => parts.length > depth + 1;
  const below = Map.groupBy(contents.filter(isBelow), ({ parts }) => parts[depth]);
  const files = contents
    .filter((file) => !isBelow(file))
    .map(({ parts, bytes }) => {
      const raw = { name: join(path, parts[depth]), bytes };
      return { name: parts[depth], path: raw.name, read: () => raw };
    });
  return {
    name: basename(path),
    path,
    files: () => inOrder(files),
    folders: () =>
      inOrder([...below].map(([name, inner]) => folderInZip(join(path, name), inner, depth + 1))),
  };
}

async function openZip(path: string, warn: (message: string) => void): Promise<Folder> {
  const { readZip } = await import('./zip.js');
  const contents = (await readZip(path)).flatMap(({ name, bytes, isLink }) => {
    const parts = name.split('/').filter((part) => part !== '' && part !== '.');
    if (parts.length === 0 || !parts.every(isVisible)) return [];
    if (isLink) warn(`${join(path, name)} is skipped: it is a link`);
    return isLink ? [] : [{ parts, bytes }];
  });
  // Zipping a folder puts its name before every entry's.
  const first = contents.at(0)?.parts ?? [];
  let depth = 0;
  const isShared = ({ parts }: NestedFile): boolean =>
    parts.length > depth + 1 && parts[depth] === first[depth];
  while (contents.length > 0 && contents.every(isShared)) depth++;
  return folderInZip(join(path, ...first.slice(0, depth)), contents, depth);
}

export function isFolderOrZip(path: string): boolean {
  return isFolder(path) || hasExtension(path, '.zip');
}

/** Any file is taken for a zip. Nothing is unpacked to disk. */
export async function openFolder(path: string, warn: (message: string) => void): Promise<Folder> {
  return isFolder(path) ? folderOnDisk(path) : openZip(path, warn);
}
