import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, parse, relative, resolve, sep } from 'node:path';
import { addTo } from '../../base/collections.js';
import { sha256 } from '../../base/hashes.js';
import type { SourceFile, Sources } from '../../model/code.js';
import { filesIn, listFiles, logsIn, readBuildStamp, statusOf, targetOf } from './files.js';

// Finds what a task is made from by reading its files as text, in any language. In doubt, a file counts.

const SOURCE_CODE =
  /\.([cm]?[jt]sx?|py|sh|rb|pl|lua|jl|r|php|h|hh|hpp|inc|c|cc|cpp|cxx|java|kt|go|rs|cs|pas|hs|mk|cmd|bat|ps1)$/i;
/** Stands for its folder in an import. */
const PACKAGE_FILE = /^(__init__|index|mod)$/;
const IMPORT_LINE = /\b(import|jitiImport|from|include|require|use|mod|source)\b/;
/** A file that is named only so is written, not read. */
const WRITING =
  /(>>|\s>\s*["'$.]|\btee\b|\btouch\b|ofstream|(write|append)File).*|["'][^"']*["']\s*,\s*["'][wa]b?["']/g;
/** A path that starts with a slash or dots, also after `-I` or a shell's `$(dirname $0)/`. */
const PATH = /(?<![\w.+~/])(?:-I|\/(?=\.\.\/))?((?:\.\.?)?\/[^\s"'`<>|;:,()]*)/g;
/** The same, where a path may also start with a drive. */
const WINDOWS_PATH = /(?<![\w.+~/])(?:-I|\/(?=\.\.\/))?((?:\.\.?|[A-Za-z]:)?\/[^\s"'`<>|;:,()]*)/g;
const SYSTEM_PATH = /^\/(usr|bin|opt|dev|proc)\b/;
/** A folder of headers that only the shell can find. */
const UNKNOWN_FOLDER = /(-I|-isystem)\s*["']?[$~]|\b(CPATH|\w+_INCLUDE_PATH)\b/;
/** Such a line names a folder to search for headers or modules. */
const SEARCH_PATH = /-I|-isystem|\bsys\.path\b|\bPYTHONPATH\b/;
/** Marks the folder of a Python environment, or of a tool's cache. */
const INSTALLED_MARK = /\/(pyvenv\.cfg|CACHEDIR\.TAG)$/;
const WORD = /[\w.+-]+/g;
const DATA = /\.(json|[ct]sv|txt|dat|bin|cfg|conf|ini|toml|ya?ml|np[yz]|pkl)$/i;
/** What an import may leave out, or write as `.js`. */
const ENDINGS = ['', '.ts', '.js', '.py', '/index.ts', '/index.js'];
/** A larger file is only hashed. */
const LARGEST_HELD = 8 * 2 ** 20;

export function isSourceCode(file: string): boolean {
  return SOURCE_CODE.test(file);
}

/** Python puts a path together from pieces, and climbs by `..`, `parent` or `dirname`. This adds the likely paths to a line. */
function withJoinedPaths(line: string): string {
  if (!/\bsys\.path\b/.test(line)) return line;
  const path = line.match(/(?<=["'])\w[\w/-]*(?=["'])/g)?.join('/');
  return path ? `${line} ../${path} ../../${path}` : line;
}

/** Only there is a path from the task's folder absolute. A drive's root does not count, as `/` does not. */
function isOnOtherDrive(place: string): boolean {
  return /^[a-z]:\/./i.test(place) && isAbsolute(place);
}

function pathsWrittenIn(line: string): string[] {
  // A string in most languages doubles its backslashes.
  const found = sep === '/' ? line.matchAll(PATH) : line.replaceAll(/\\+/g, '/').matchAll(WINDOWS_PATH);
  return Array.from(found, ([, path]) => path);
}

/** The files of one task as they are now, and which of them refers to which. Paths are from the task's folder. */
export class SourceTree {
  /** Those in the folder, but for logs, installed packages and what builds made. */
  readonly own: string[];
  readonly made: string[];
  readonly folder: string;
  /** Some file includes one that is nowhere to be found, so a build has sources that are not known. */
  hasUnknown = false;
  private readonly logs: string[];
  private readonly read = new Map<string, SourceFile & { text: string }>();
  private readonly named = new Map<string, string[]>();
  /** The files that a word stands for: anywhere, and in an import. */
  private readonly byWord = { anywhere: new Map<string, string[]>(), imported: new Map<string, string[]>() };
  /** Those in `byWord`: the task's own, and those in folders outside that some source names, as `-I../lib` does. */
  private readonly known = new Set<string>();
  /** Those whose names are not one word. */
  private readonly oddlyNamed: string[] = [];

  constructor(folder: string) {
    this.folder = realpathSync(folder);
    this.made = readBuildStamp(folder).made;
    this.logs = logsIn(folder);
    const all = filesIn(folder);
    const installed = all.filter((file) => INSTALLED_MARK.test(file)).map((file) => `${dirname(file)}/`);
    this.own = all.filter((file) => !this.isLog(file) && !installed.some((start) => file.startsWith(start)));
    this.learn(this.own);
  }

  isLog(file: string): boolean {
    return /\.log$/i.test(file) || this.logs.includes(file);
  }

  /** The given files, those that the text names, and all that those name in turn. A build may read any kind of file. */
  closureOf(text: string, files: string[] = [], isBuild = false): Set<string> {
    const found = new Set([...files, ...this.namedIn(text, '.', isBuild)]);
    // A Set's loop also visits what is added on the way.
    for (const file of found) {
      if (!isSourceCode(file) && !this.isScript(file)) continue;
      for (const named of this.namedBy(file, isBuild)) found.add(named);
    }
    return found;
  }

  /** A file itself, or all the files in a folder. */
  filesAt(path: string): string[] {
    const status = statusOf(resolve(this.folder, path));
    const inside = this.fromFolder(path);
    if (!status?.isDirectory()) return status?.isFile() ? [inside] : [];
    return listFiles(resolve(this.folder, path)).map((file) =>
      this.fromFolder(resolve(this.folder, path, file)),
    );
  }

  /** Empty for a file that is compiled or very large. */
  textOf(file: string): string {
    return this.fileAt(file).text;
  }

  sourcesOf(files: Iterable<string>): Sources {
    return new Map(
      [...new Set(files)].sort().map((file) => {
        const { hash, bytes, isExecutable } = this.fileAt(file);
        return [file, { hash, bytes, isExecutable }];
      }),
    );
  }

  private learn(files: string[]): void {
    for (const file of files.filter((one) => !this.known.has(one))) {
      const { base, name, dir } = parse(file);
      this.known.add(file);
      if (base.match(WORD)?.[0] === base) addTo(this.byWord.anywhere, base, file);
      else this.oddlyNamed.push(file);
      if (isSourceCode(file))
        addTo(this.byWord.imported, PACKAGE_FILE.test(name) ? basename(dir) : name, file);
      else addTo(this.byWord.anywhere, basename(dir), file);
    }
  }

  private namedBy(file: string, isBuild: boolean): string[] {
    const key = `${isBuild} ${file}`;
    const known = this.named.get(key);
    if (known) return known;
    // A script that is a link imports from beside its target.
    const folder = dirname(this.fromFolder(targetOf(resolve(this.folder, file))));
    if (folder.startsWith('..') || isOnOtherDrive(folder))
      this.learn(
        readdirSync(resolve(this.folder, folder))
          .filter(isSourceCode)
          .map((name) => `${folder}/${name}`),
      );
    const named = this.namedIn(this.textOf(file), dirname(file), isBuild);
    this.named.set(key, named);
    return named;
  }

  private isScript(file: string): boolean {
    return parse(file).ext === '' || /^(CMakeLists\.txt|Cargo\.toml)$/.test(basename(file));
  }

  private fromFolder(path: string): string {
    return relative(this.folder, resolve(this.folder, path)).replaceAll(sep, '/');
  }

  private namedIn(text: string, from: string, isBuild: boolean): string[] {
    const lines = text.split('\n').map((line) => (IMPORT_LINE.test(line) ? line : line.replace(WRITING, '')));
    const byPath = lines.flatMap((line) => this.pathsIn(line, from, isBuild));
    const kept = lines.join('\n');
    const imports = lines.filter((line) => IMPORT_LINE.test(line)).join('\n');
    const lookUp = (words: string[] | null, index: Map<string, string[]>): string[] =>
      [...new Set(words)].flatMap((word) => index.get(word) ?? []);
    const found = [
      ...byPath,
      ...lookUp(kept.match(WORD), this.byWord.anywhere),
      ...lookUp(imports.match(/[\w-]+/g), this.byWord.imported),
      ...this.oddlyNamed.filter((file) => kept.includes(basename(file))),
    ];
    // Solvers import types from task.ts, which must not make each a part of the others.
    const named = found.filter((file) => file !== 'task.ts' && !this.isLog(file));
    for (const [, header] of text.matchAll(/^\s*#\s*include\s*"([^"]+)"/gm))
      this.hasUnknown ||= !named.some((file) => basename(file) === basename(header));
    return named;
  }

  /** The files outside the task's folder that a line gives a path to. */
  private pathsIn(line: string, from: string, isBuild: boolean): string[] {
    if (isBuild && UNKNOWN_FOLDER.test(line)) this.hasUnknown = true;
    const isSearched = SEARCH_PATH.test(line);
    return pathsWrittenIn(withJoinedPaths(line)).flatMap((given) => {
      const path = given.replace(/\/[^/]*\*.*/, '');
      if (SYSTEM_PATH.test(path)) return [];
      const places = [from, '.'].map((start) => this.fromFolder(resolve(this.folder, start, path)));
      const isData = (file: string): boolean => !isAbsolute(path) && (isBuild || DATA.test(file));
      return places
        .filter((place) => /^(\.\.\/)+[^.]/.test(place) || isOnOtherDrive(place))
        .flatMap((place) => {
          const isFolder =
            (!isAbsolute(path) || isSearched) && statusOf(resolve(this.folder, place))?.isDirectory();
          const inside = isFolder ? this.filesAt(place).filter(isSourceCode) : [];
          this.learn(inside);
          const named = [...ENDINGS.map((ending) => place + ending), place.replace(/js$/, 'ts')].filter(
            (file) => (isSourceCode(file) || isData(file)) && statusOf(resolve(this.folder, file))?.isFile(),
          );
          // A build may compile all of a folder that it names, unless it only searches there.
          return isBuild && !isSearched ? [...named, ...inside] : named;
        });
    });
  }

  private fileAt(file: string): SourceFile & { text: string } {
    const known = this.read.get(file);
    if (known) return known;
    const path = resolve(this.folder, file);
    const status = statusOf(path);
    const bytes = status?.isFile() ? readFileSync(path) : Buffer.alloc(0);
    const isHeld = bytes.length <= LARGEST_HELD;
    // Line ends do not count, since git may change them.
    const text = isHeld && !bytes.includes(0) ? bytes.toString().replaceAll('\r\n', '\n') : '';
    const isExecutable = ((status?.mode ?? 0) & 0o100) !== 0;
    const read = { hash: sha256(text || bytes), bytes: isHeld ? bytes : undefined, isExecutable, text };
    this.read.set(file, read);
    return read;
  }
}
