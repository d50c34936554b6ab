import { posix } from 'node:path';
import { copyOf, type FileInDownload, folderOf, mentions, type Program, textOf } from './checker.js';

/** The compiler searches here last, for the headers that only GCC has. */
export const SPARE_HEADERS = 'include';
export const CPP = /\.(cpp|cc|cxx|c\+\+)$/i;
const INCLUDE = /^\s*#\s*include\s*["<]([^">]+)[">]/gm;

/** Compiles the sources with the headers that they include, wherever in the download those are. */
export function cppProgram(sources: FileInDownload[], all: FileInDownload[]): Program {
  const main = sources.find((file) => mentions([file], /\bmain\s*\(/)) ?? sources[0];
  const [files, flags, doubts] = [new Set(sources), new Set<string>(), new Set<string>()];
  // A Set's loop also visits what is added on the way.
  for (const file of files) {
    for (const [line, header] of textOf(file).matchAll(INCLUDE)) {
      const found =
        all.find(({ place }) => place === posix.join(folderOf(file), header)) ??
        all.find(({ place }) => header.includes('.') && `/${place}`.endsWith(`/${header}`));
      if (found) files.add(found);
      if (found?.place.endsWith(header)) flags.add(`-I${copyOf(found.place.slice(0, -header.length))}`);
      else if (header === 'bits/stdc++.h') flags.add(`-idirafter${SPARE_HEADERS}`);
      else if (!found && (header === 'testlib.h' || (line.includes('"') && header.endsWith('.h')))) {
        flags.add(`-I${copyOf(folderOf(file))}`);
        doubts.add(`the download lacks ${header}: put it beside ${copyOf(file.place)}`);
      }
    }
  }
  // Named after its source, it is known not to depend on the solver's.
  const product = `build/${posix.parse(main.name).name}`;
  // Judges compile with GNU's extensions, and without them MinGW hides names like M_PI.
  const compile = ['g++', '-std=gnu++17', '-O2', ...flags, '-o', product];
  const build = [[...compile, ...sources.map(({ place }) => copyOf(place))]];
  return { main, files: [...files], build, command: [`./${product}`], doubts: [...doubts] };
}
