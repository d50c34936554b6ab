import { join } from 'node:path';
import { replaceFile } from '../files/replace-file.js';
import { FORMAT, parseStored, readStored } from './format.js';

export interface RunRecord {
  /** Counted from 1. */
  run: number;
  startedAt: string;
  seed: string;
  threads: number;
  selectors: string[];
  seconds: number;
  /** In points. */
  gain: number;
  /** The change in the sum of the objectives, if no selected test has a formula for points. */
  objectiveGain?: number | null;
  /** Whether any of the gain rests on an estimate. */
  isEstimate: boolean;
  /** How many tests got a better answer. */
  improved: number;
  /** Null while the run goes on, and so for ever if it was killed. */
  ending: string | null;
  /** Tests that were given up, with the reason. */
  failures: string[];
}

function isRunRecord(value: Partial<RunRecord> | null): value is RunRecord {
  return (
    value !== null &&
    [value.run, value.threads, value.seconds, value.gain, value.improved].every(Number.isFinite) &&
    [value.seed, value.startedAt].every((text) => typeof text === 'string') &&
    [value.selectors, value.failures].every(Array.isArray)
  );
}

/** `scores/runs.jsonl`: a line for each run. */
export class RunLog {
  readonly path: string;
  /** Oldest first. */
  readonly runs: RunRecord[] = [];

  constructor(root: string, warn: (message: string) => void) {
    this.path = join(root, 'scores', 'runs.jsonl');
    for (const [index, line] of (readStored(this.path, warn) ?? '').split('\n').entries()) {
      const stored = parseStored(this.path, line);
      if (isRunRecord(stored)) this.runs.push(stored);
      else if (line.trim() !== '') warn(`${this.path}, line ${index + 1}: damaged, and skipped`);
    }
  }

  /** Adds the present run, or brings it up to date, and writes all. */
  async save(present: RunRecord): Promise<void> {
    if (this.runs.at(-1)?.run === present.run) this.runs.pop();
    this.runs.push(present);
    const lines = this.runs.map((run) => `${JSON.stringify({ format: FORMAT, ...run })}\n`);
    await replaceFile(this.path, lines.join(''));
  }
}
