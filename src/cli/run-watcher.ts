import { UserError } from '../base/errors.js';
import { plural } from '../base/text/format.js';
import { byCause } from '../base/text/repeats.js';
import { MOST_THREADS } from '../commands/options.js';
import type { RunEvents, RunOptions } from '../commands/run/run.js';
import type { RunSummary } from '../report/summary.js';
import type { LiveRun } from '../report/terminal/progress.js';
import { type Display, showProgress } from './display.js';
import { countFlag } from './flags.js';
import { LivePage } from './live-page.js';
import { EXIT, tell } from './output.js';
import { redisFlag, takeRedisUrl } from './redis.js';
import { Interruption } from './signals.js';

export const clusterFlags = {
  threads: countFlag('threads', 'One for each core by default; 0 leaves all to workers', 0, MOST_THREADS, 2),
  redis: redisFlag('Let workers join through this Redis'),
};

export function redisUrlOf({ redis, threads }: { redis?: string; threads?: number }): string | undefined {
  const url = takeRedisUrl(redis);
  if (threads !== 0 || url !== undefined) return url;
  throw new UserError('--threads takes 1 or more, as in --threads 2; 0 is for a run with --redis');
}

/** Connects a run to the terminal: its progress, its warnings, its page and Ctrl-C. */
export class RunWatcher {
  private readonly interruption = new Interruption();
  private display: Display | undefined;
  private page: LivePage | undefined;

  constructor(private readonly flags: { time?: number; html?: string }) {}

  get options(): Pick<RunOptions, 'signal' | 'onWarning'> {
    return { signal: this.interruption.signal, onWarning: this.warn };
  }

  get events(): RunEvents {
    return { onRead: () => void this.interruption.listen(), onStart: (live) => this.show(live) };
  }

  hide(): void {
    this.display?.close();
    this.display = undefined;
  }

  /** Tells of what went wrong, and returns the exit code. */
  async close({ badInputs, failures }: RunSummary): Promise<number> {
    if (badInputs.length > 0) tell(`${plural(badInputs.length, 'input')} could not be used; see above`);
    for (const failure of byCause(failures)) tell(failure);
    const isPageWritten = (await this.page?.close()) ?? true;
    // 130 and 143 promise that all was saved.
    if (failures.length > 0) return EXIT.invalid;
    return (
      this.interruption.exitCode() ?? (badInputs.length > 0 || !isPageWritten ? EXIT.badInput : EXIT.done)
    );
  }

  private readonly warn = (message: string): void =>
    this.display ? this.display.warn(message) : tell(message);

  private show(live: LiveRun): void {
    const { time, html } = this.flags;
    tell(
      `running ${plural(live.workspace.selected.length, 'test')} on ${plural(live.threads, 'thread')} with seed ${live.seed}`,
    );
    this.display = showProgress(live, time);
    if (html !== undefined) this.page = new LivePage(html, live, this.warn);
  }
}
