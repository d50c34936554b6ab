import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { reasonOf } from '../text/errors.js';
import { readSource, stampOf } from './reading.js';
import { FORMAT, parseStored } from './format.js';

/** `scores/runs.jsonl`: a line when a run starts and another when it ends, so that a killed run shows too. */
export class RunLog {
  /** The number of this run, counted from 1. */
  readonly run: number;
  private readonly path: string;
  private endsMidLine: boolean;

  constructor(
    root: string,
    private readonly warn: (message: string) => void,
  ) {
    this.path = join(root, 'scores', 'runs.jsonl');
    const lines = stampOf(this.path) === null ? [''] : readSource(this.path).text.split('\n');
    const entries = lines.map((line) => parseStored(this.path, line) as { run?: unknown } | null);
    this.run =
      1 +
      entries.reduce((last, entry) => (typeof entry?.run === 'number' ? Math.max(last, entry.run) : last), 0);
    this.endsMidLine = lines.at(-1) !== '';
    if (this.endsMidLine && !entries.at(-1))
      warn(`${this.path}, line ${lines.length}: cut short, and skipped`);
  }

  /** A lost line costs no answer, so a failure is only reported. */
  add(event: 'start' | 'end', details: object): void {
    const line = JSON.stringify({
      format: FORMAT,
      run: this.run,
      event,
      at: new Date().toISOString(),
      ...details,
    });
    try {
      appendFileSync(this.path, `${this.endsMidLine ? '\n' : ''}${line}\n`);
      this.endsMidLine = false;
    } catch (error) {
      this.endsMidLine = true;
      this.warn(`cannot write ${this.path}: ${reasonOf(error)}`);
    }
  }
}
