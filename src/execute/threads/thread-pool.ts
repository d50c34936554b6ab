import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { watchForSleep } from '../../base/clock.js';
import { secondsOf } from '../../model/solver.js';
import type { Registry } from '../../tasks/registry.js';
import type { Executor } from '../executor.js';
import type { Slice, SliceResult } from '../slice.js';
import { mailboxReader } from './mailbox.js';
import { share } from './shared-slice.js';
import type { Job } from './worker.js';

/** After a stop, a slice has this long to hand in its result. More would save slow ones, and keep Ctrl-C waiting. */
const STOP_GRACE_MS = 600;
/** A search that gives no sign of life for this long is hung. Before its first, it is reading or taking a first look. */
const SILENT_SECONDS = { searching: 15, starting: 600 };
/** What looked hung may have been one slow move, so the test's next slices get this many times as long. */
const ALLOWANCE_GROWTH = 4;

/** A slice's latest answer is fetched this often, or less if it is large, so that the driver is not swamped. */
const FETCHING = { leastMs: 100, mostMs: 3000, charactersPerMs: 5000 };

/** Searches make little garbage, so V8's usual 48 MB for each thread would only add to the peak. */
const NURSERY_MB = 12;

function sharedFlag(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4));
}

/** Waits for a slice. Once `stop` fires it is asked to end, and is given up if it has not done so in time. */
export async function untilStopped(
  running: Promise<SliceResult>,
  stop: AbortSignal,
  { askToEnd, giveUp }: { askToEnd: () => void; giveUp: (error: Error) => void },
): Promise<SliceResult> {
  let timer: NodeJS.Timeout | undefined;
  const onStop = (): void => {
    askToEnd();
    timer = setTimeout(() => giveUp(new Error('it did not stop in time')), STOP_GRACE_MS);
  };
  stop.addEventListener('abort', onStop);
  return running.finally(() => {
    stop.removeEventListener('abort', onStop);
    clearTimeout(timer);
  });
}

/** Runs slices on this machine's threads. */
export class ThreadPool implements Executor {
  private readonly pool: Piscina<Job, SliceResult>;
  /** By input and test. */
  private readonly hangs = new Map<string, number>();

  constructor(
    readonly capacity: number,
    private readonly registry: Registry,
  ) {
    watchForSleep();
    this.pool = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: capacity,
      maxThreads: capacity,
      stricterFIFO: true,
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
    });
    // A thread that dies with a slice rejects that slice; one that dies idle is simply replaced.
    this.pool.on('error', () => undefined);
  }

  async run(slice: Slice, stop: AbortSignal, onAnswer: (answer: string) => void): Promise<SliceResult> {
    const { port1: mailbox, port2 } = new MessageChannel();
    const job: Job = {
      location: this.registry.find(slice.task, slice.version)?.location,
      slice: share(slice),
      stopFlag: sharedFlag(),
      lifeFlag: sharedFlag(),
      mailbox,
    };
    const kill = new AbortController();
    const watchdog = this.killIfHung(job, kill);
    const read = mailboxReader(port2);
    let fetching: NodeJS.Timeout | undefined;
    function fetchAnswer(): void {
      const answer = read();
      if (answer !== undefined) onAnswer(answer);
      const wait = stop.aborted
        ? 0
        : Math.min((answer?.length ?? 0) / FETCHING.charactersPerMs, FETCHING.mostMs);
      clearTimeout(fetching);
      fetching = setTimeout(fetchAnswer, Math.max(wait, FETCHING.leastMs));
    }
    fetchAnswer();
    try {
      // @ts-expect-error -- piscina takes this type from the last overload of postMessage, which is no longer the list
      const running = this.pool.run(job, { signal: kill.signal, transferList: [mailbox] });
      return await untilStopped(running, stop, {
        askToEnd() {
          Atomics.store(job.stopFlag, 0, 1);
          fetchAnswer();
        },
        giveUp: (error) => kill.abort(error),
      });
    } catch (error) {
      fetchAnswer();
      throw kill.signal.aborted ? kill.signal.reason : error;
    } finally {
      clearTimeout(fetching);
      port2.close();
      clearInterval(watchdog);
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }

  /** It counts ticks, not time, so that a process that was suspended is not taken for hung. */
  private killIfHung({ slice, lifeFlag }: Job, kill: AbortController): NodeJS.Timeout {
    const test = `${slice.inputKey}#${slice.test}`;
    const hangs = this.hangs.get(test) ?? 0;
    const silence = slice.search?.mayBeSilent ? Math.floor(secondsOf(slice.search.limit)) : 0;
    let allowance = SILENT_SECONDS.starting * ALLOWANCE_GROWTH ** hangs;
    let silentTicks = 0;
    return setInterval(() => {
      if (Atomics.exchange(lifeFlag, 0, 0) !== 0) {
        allowance = silence + SILENT_SECONDS.searching * ALLOWANCE_GROWTH ** hangs;
        silentTicks = 0;
      } else if (++silentTicks >= allowance) {
        this.hangs.set(test, hangs + 1);
        kill.abort(new Error(`it hung, with no sign of life for ${allowance} s`));
      }
    }, 1000);
  }
}
