import { basename, isAbsolute, parse } from 'node:path';
import type { Settings } from '../program/settings.js';
import { BUILD_FOLDER, withEnding } from './files.js';
import { isSourceCode, type SourceTree } from './source-tree.js';

/** Says which files each of a task's programs is made from. */
export class ProgramSources {
  /** What the build may read: all that it names, and all source code that no command runs as it is. */
  readonly ofBuild: Set<string>;
  /** The files that some command reads as it runs, so that an edit to one takes effect at once. */
  readonly inPlace: Set<string>;
  private readonly all: string[][];

  constructor(
    private readonly tree: SourceTree,
    private readonly settings: Settings,
  ) {
    const { build, config, solvers } = settings;
    this.all = [...(config ? [config.checker] : []), ...solvers].map(({ command }) => command);
    this.inPlace = new Set(this.all.flatMap((command) => [...this.readBy(command)]));
    const ofModule = tree.closureOf(
      '',
      tree.own.filter((file) => file === 'task.ts'),
    );
    const compiled = tree.own.filter(
      (file) => isSourceCode(file) && !this.inPlace.has(file) && !ofModule.has(file),
    );
    const recipes = tree.own.filter((file) =>
      /^(makefile|CMakeLists\.txt|Cargo\.(toml|lock)|go\.mod|pom\.xml)$/i.test(file),
    );
    // The build's own files go first, since the folders that they name are searched for the others' headers.
    const named = build ? [...tree.closureOf(build.flat().join(' '), recipes, true)] : [];
    this.ofBuild = build ? tree.closureOf('', [...named, ...compiled], true) : new Set();
  }

  /** Whether a command runs something that the build makes. */
  isBuilt(command: string[]): boolean {
    const scripts = [...this.readBy(command)].map((file) => this.tree.textOf(file));
    const usesProduct = (text: string): boolean => this.products.some((name) => text.includes(name));
    return (
      this.settings.build !== undefined && (this.productsIn(command).length > 0 || scripts.some(usesProduct))
    );
  }

  /** A built program is made from the build's sources, less those of another that is named after a source of its own. */
  of(command: string[]): string[] {
    const read = [...this.readBy(command)];
    if (!this.isBuilt(command)) return read;
    const own = this.namesakesOf(command);
    const others = new Set(this.all.flatMap((other) => [...this.namesakesOf(other)]));
    const isOthers = (file: string): boolean => own.size > 0 && others.has(file) && !own.has(file);
    return [...read, ...[...this.ofBuild].filter((file) => !isOthers(file))];
  }

  private get products(): string[] {
    return [`${BUILD_FOLDER}/`, ...this.tree.made.map((file) => basename(file))];
  }

  private productsIn(command: string[]): string[] {
    const isProduct = (path: string): boolean =>
      !this.tree.own.some((file) => file === path || file.startsWith(`${path}/`));
    const paths = withEnding(this.tree.folder, command)
      .filter((word) => /^\.\/[^.]/.test(word))
      .map((word) => word.slice(2).replace(/\/$/, ''));
    return this.settings.build ? paths.filter(isProduct) : [];
  }

  private namesakesOf(command: string[]): Set<string> {
    const names = this.productsIn(command).map((path) => parse(path).name);
    return this.tree.closureOf(
      '',
      [...this.ofBuild].filter((file) => isSourceCode(file) && names.includes(parse(file).name)),
    );
  }

  /** The files that a command reads as it runs. */
  readBy(command: string[]): Set<string> {
    const products = this.productsIn(command);
    const isRead = (word: string): boolean =>
      word.startsWith('./')
        ? !products.includes(word.slice(2).replace(/\/$/, ''))
        : isAbsolute(word) && isSourceCode(word);
    const files = withEnding(this.tree.folder, command)
      .filter(isRead)
      .flatMap((word) => this.tree.filesAt(word));
    const rest = command.filter((word) => !word.startsWith('./'));
    return this.tree.closureOf(
      rest.join(' '),
      files.filter((file) => !this.tree.isLog(file)),
    );
  }
}
