import { posix } from 'node:path';
import {
  copyOf,
  type FileInDownload,
  folderOf,
  goalOf,
  mentions,
  type Program,
  type Sighting,
  textOf,
} from './checker.js';

function cargoProgram(main: FileInDownload, root: string, all: FileInDownload[]): Program {
  const inCrate = all.filter(({ place }) => place.startsWith(root));
  const sources = inCrate.filter(({ place }) =>
    /^(Cargo\.(toml|lock)$|build\.rs$|src\/)/.test(place.slice(root.length)),
  );
  const included = sources.flatMap((file) =>
    [...textOf(file).matchAll(/include\w*!\("([^"]+)"/g)].map(([, path]) => posix.join(folderOf(file), path)),
  );
  const manifest = ['--manifest-path', copyOf(`${root}Cargo.toml`)];
  return {
    main,
    files: all.filter((file) => sources.includes(file) || included.includes(file.place)),
    build: [['cargo', 'build', '--release', '--bin', 'vis', ...manifest, '--target-dir', 'build/cargo']],
    command: ['./build/cargo/release/vis'],
    doubts: mentions(sources, /Score = /i) ? [] : ['it seems not to print "Score = N": set checker.pattern'],
  };
}

function readyProgram(main: FileInDownload, platform: NodeJS.Platform): Program {
  const doubts =
    platform === 'win32' ? [] : ["it is made for Windows: on this system, give the tools' source"];
  return { main, files: [main], build: [], command: [`./${copyOf(main.place)}`], doubts };
}

/** Windows prefers the ready program, which needs no Rust. */
export function atcoderCheckers(all: FileInDownload[], platform: NodeJS.Platform): Sighting[] {
  const sighting = (file: FileInDownload, root: string, programOf: () => Program): Sighting => ({
    place: file.place,
    root,
    setUp() {
      const program = programOf();
      if (all.some(({ name }) => /^tester\.(rs|exe)$/.test(name)))
        program.doubts.push(
          'there is a tester, so the problem may be interactive, and Ratchet runs no such task',
        );
      return { ...program, convention: 'atcoder', goal: goalOf(all, false) };
    },
  });
  const sources = all.flatMap((file) => {
    const root = /^(.*\/|)src\/bin\/vis\.rs$/.exec(file.place)?.[1];
    const isCrate = root !== undefined && all.some(({ place }) => place === `${root}Cargo.toml`);
    return isCrate ? [sighting(file, root, () => cargoProgram(file, root, all))] : [];
  });
  const ready = all
    .filter(({ name }) => name === 'vis.exe')
    .map((file) => sighting(file, folderOf(file), () => readyProgram(file, platform)));
  return sources.length === 0 || (platform === 'win32' && ready.length > 0) ? ready : sources;
}
