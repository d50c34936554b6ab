import { reasonOf } from '../base/errors.js';
import { reportWithHistory } from '../commands/report.js';
import type { LiveRun } from '../report/terminal/progress.js';

const SHORTEST_PAUSE_MS = 5000;
/** The pause is at least this many times as long as writing the page took. More slows the run less; less is fresher. */
const PAUSE_PER_WRITE = 100;

/** Rewrites the report page while a run goes on. A failure is told once, and never ends the run. */
export class LivePage {
  private timer: NodeJS.Timeout | undefined;
  private writing: Promise<void>;
  private hasFailed = false;

  constructor(
    private readonly path: string,
    private readonly live: LiveRun,
    private readonly warn: (message: string) => void,
  ) {
    this.writing = this.refresh();
  }

  /** Writes the page as the run left it. Returns whether that worked. */
  async close(): Promise<boolean> {
    await this.writing;
    clearTimeout(this.timer);
    await this.write(false);
    return !this.hasFailed;
  }

  private async refresh(): Promise<void> {
    const pause = Math.max(SHORTEST_PAUSE_MS, PAUSE_PER_WRITE * (await this.write(true)));
    this.timer = setTimeout(() => {
      this.writing = this.refresh();
    }, pause);
    this.timer.unref();
  }

  /** Returns the milliseconds for which it held the thread. */
  private async write(isLive: boolean): Promise<number> {
    const { writePage } = await import('../report/page/page.js');
    const { selected } = this.live.workspace;
    const tests = selected.filter((test) => test.isJudged);
    const before = performance.eventLoopUtilization();
    try {
      await writePage(this.path, reportWithHistory(this.live.workspace, tests), tests, { isLive });
      this.hasFailed = false;
    } catch (error) {
      if (!this.hasFailed) this.warn(reasonOf(error));
      this.hasFailed = true;
    }
    return performance.eventLoopUtilization(before).active;
  }
}
