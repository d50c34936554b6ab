import { randomUUID } from 'node:crypto';
import type { Address } from './address.js';
import { JobReader, nextMessage, openQueue, post } from './channels.js';
import { Link, pause } from './link.js';
import { liveRuns, removeRun } from './live-runs.js';
import { RunKeys, RUNS_KEY } from './protocol.js';
import { isRefusal } from './redis-errors.js';

type Tell = (message: string) => void;

export interface ReconnectorOptions {
  address: Address;
  tell: Tell;
  /** No further link is opened once it fires. */
  signal: AbortSignal;
  /** Gets each link before its self-test, to be able to close it. */
  onOpen(link: Link): void;
  /** Gets each link that passed, and returns when it is broken or the signal has fired. */
  use(link: Link, tell: Tell): Promise<void>;
  /** Gets each link that has broken, and may throw to give up. */
  onBreak(link: Link): void;
}

const PAUSE = { firstMs: 1000, growth: 1.5, longestMs: 10_000 };
/** A link that lasts this long counts as stable: the pauses start short again, and delayed messages are shown. */
const STABLE_MS = 20_000;
/** How long a self-test may take. Its status lasts as long, so that nobody clears away the keys that it waits on. */
const SELF_TEST_MS = 15_000;

/**
 * Sends each command that a run needs, on keys of its own, so that a refusal shows before a coordinator or a worker
 * announces itself.
 */
async function selfTest(link: Link): Promise<void> {
  const { control, data } = link;
  const [keys, worker] = [new RunKeys(randomUUID()), randomUUID()];
  // This comes first because the keys of a dead run may be what has filled Redis.
  await liveRuns(control);
  // No worker joins a run with an empty status, but its keys are cleared like any run's if the test fails.
  await control.set(keys.status, '', 'PX', SELF_TEST_MS);
  await control.sadd(RUNS_KEY, keys.run);
  await Promise.all([control.get(keys.status), control.pexpire(keys.status, SELF_TEST_MS)]);
  await post(link, keys, { from: worker, news: { kind: 'leave' } });
  await nextMessage(data, keys);

  link.broken.throwIfAborted();
  const [queue, reader] = [openQueue(link, keys, worker), new JobReader(link, keys, worker)];
  await reader.recoverLostJobs();
  // A script goes by EVAL the first time, and by EVALSHA after that.
  for (const id of [1, 2]) {
    await queue.add('stop', { id });
    await data.bzpopmin(queue.keys.marker, 1);
    await reader.next();
  }
  await reader.ready();
  reader.close();
  await queue.close();
  await removeRun(data, keys, keys.ofWorker(worker));
}

/** Opens one link after another, with growing pauses, and reports each kind of failure once. */
export class Reconnector {
  private pauseMs = PAUSE.firstMs;
  private readonly reportedErrors = new Set<string>();
  /** The kind of error that broke the last link, if that had passed its self-test. */
  private lastBreak: string | undefined;
  /** How many links in a row passed the self-test, but broke before they were stable. */
  private shortLinks = 0;
  /** Whether links keep breaking. A new link's messages would then only be repeats, so they wait until it is stable. */
  private isFlapping = false;

  constructor(private readonly options: ReconnectorOptions) {}

  async run(): Promise<void> {
    const { address, signal } = this.options;
    while (!signal.aborted) {
      const link = new Link(address);
      this.options.onOpen(link);
      await link.guardFor(SELF_TEST_MS, selfTest(link), new Error('a test message did not come back'));
      const hasPassed = !link.broken.aborted;
      if (hasPassed) await this.use(link);
      else this.shortLinks = 0;
      link.break();
      this.isFlapping = this.shortLinks >= (isRefusal(link.broken.reason) ? 1 : 2);
      await this.backOff(link, hasPassed);
    }
  }

  private async use(link: Link): Promise<void> {
    if (this.options.signal.aborted) return;
    let delayed: string[] | undefined = [];
    const release = (): void => {
      for (const message of delayed ?? []) this.options.tell(message);
      if (delayed) this.reportedErrors.clear();
      delayed = undefined;
    };
    if (!this.isFlapping) release();
    this.shortLinks++;
    const stable = setTimeout(() => {
      release();
      this.shortLinks = 0;
      this.pauseMs = PAUSE.firstMs;
    }, STABLE_MS);
    await this.options
      .use(link, (message) => (delayed ? void delayed.push(message) : this.options.tell(message)))
      .catch((error: unknown) => link.break(error));
    clearTimeout(stable);
  }

  private async backOff(link: Link, hasPassed: boolean): Promise<void> {
    const { signal } = this.options;
    if (signal.aborted) return;
    this.options.onBreak(link);
    this.tellOnce(link, hasPassed);
    await pause(this.pauseMs, signal);
    this.pauseMs = Math.min(this.pauseMs * PAUSE.growth, PAUSE.longestMs);
  }

  private tellOnce({ broken, failure }: Link, hasPassed: boolean): void {
    // A refusal's first word is its code, such as NOPERM or OOM.
    const kind = isRefusal(broken.reason) ? broken.reason.message.split(' ')[0] : 'no connection';
    const key = isRefusal(broken.reason) ? failure : kind;
    // What broke a link fails the next self-test too, though perhaps at another command.
    const isRepeat = this.reportedErrors.has(key) || (!hasPassed && kind === this.lastBreak);
    if (!isRepeat) this.options.tell(`${failure}; trying again`);
    this.reportedErrors.add(key);
    this.lastBreak = hasPassed ? kind : undefined;
  }
}
