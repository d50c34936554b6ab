import { statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { filesIn } from '../../version.js';

/** A file that changes more often than this in one run is a log or a cache, and no part of the checker. */
const MOST_EDITS = 8;

function stampOf(path: string): string {
  try {
    const { size, mtimeMs } = statSync(path);
    return `${size} ${mtimeMs}`;
  } catch {
    return 'absent';
  }
}

/**
 * Returns a function whose result changes whenever the checker may have: a program is read anew for each verdict, so
 * an edit takes effect in mid-run. It watches the task's files, and those that the checker's command names.
 */
export function watchChecker(folder: string, command: string[]): () => string {
  const sources = filesIn(folder).map((file) => join(folder, file));
  const named = command.filter((word) => isAbsolute(word));
  const files = [...new Set([...sources, ...named])].map((path) => ({
    path,
    stamp: stampOf(path),
    edits: 0,
  }));
  // The task's version covers its sources as loaded, but not compiled files that the command names.
  let overall = named.map(stampOf).join();
  return () => {
    for (const file of files) {
      const stamp = stampOf(file.path);
      const isAlwaysChecker = named.includes(file.path);
      if (stamp !== file.stamp && (isAlwaysChecker || ++file.edits <= MOST_EDITS)) overall += `,${stamp}`;
      file.stamp = stamp;
    }
    return overall;
  };
}
