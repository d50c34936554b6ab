import { Piscina } from 'piscina';
import { secondsOf } from '../../model/solver.js';
import type { Registry } from '../../tasks/registry.js';
import type { Executor } from '../executor.js';
import type { Slice, SliceResult } from '../slice.js';
import { share } from './shared-slice.js';
import type { AnswerMessage, Job } from './worker.js';

/** After a stop, a slice has this long to hand in its result. More would save slow ones, and keep Ctrl-C waiting. */
const STOP_GRACE_MS = 600;
/** A search that gives no sign of life for this long is hung. Before its first, it is reading or taking a first look. */
const SILENT_SECONDS = { searching: 15, starting: 600 };
/** What looked hung may have been one slow move, so the test's next slices get this many times as long. */
const ALLOWANCE_GROWTH = 4;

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
  private readonly listeners = new Map<number, (answer: string) => void>();
  /** By input and test. */
  private readonly hangs = new Map<string, number>();
  private lastId = 0;

  constructor(
    readonly capacity: number,
    private readonly registry: Registry,
  ) {
    this.pool = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: capacity,
      maxThreads: capacity,
      stricterFIFO: true,
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
    });
    this.pool.on('message', ({ id, answer }: AnswerMessage) => this.listeners.get(id)?.(answer));
    // A thread that dies with a slice rejects that slice; one that dies idle is simply replaced.
    this.pool.on('error', () => undefined);
  }

  async run(slice: Slice, stop: AbortSignal, onAnswer: (answer: string) => void): Promise<SliceResult> {
    const job: Job = {
      id: ++this.lastId,
      location: this.registry.find(slice.task, slice.version)?.location,
      slice: share(slice),
      stopFlag: sharedFlag(),
      lifeFlag: sharedFlag(),
    };
    const kill = new AbortController();
    const watchdog = this.killIfHung(job, kill);
    this.listeners.set(job.id, onAnswer);
    try {
      return await untilStopped(this.pool.run(job, { signal: kill.signal }), stop, {
        askToEnd: () => void Atomics.store(job.stopFlag, 0, 1),
        giveUp: (error) => kill.abort(error),
      });
    } catch (error) {
      throw kill.signal.aborted ? kill.signal.reason : error;
    } finally {
      this.listeners.delete(job.id);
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
