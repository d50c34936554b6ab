import { Piscina } from 'piscina';
import type { Executor } from './executor.js';
import type { Slice, SliceResult } from './slice.js';
import type { AnswerMessage, Job } from './worker.js';

/** How long a slice has to hand in its result before its thread is replaced. */
const STOP_GRACE_MS = 600;

/** Runs slices on this machine's threads. */
export class ThreadPool implements Executor {
  private readonly pool: Piscina<Job, SliceResult>;
  private readonly listeners = new Map<number, (answer: string) => void>();
  private lastId = 0;

  constructor(readonly capacity: number) {
    this.pool = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: capacity,
      maxThreads: capacity,
      stricterFIFO: true,
    });
    this.pool.on('message', ({ id, answer }: AnswerMessage) => this.listeners.get(id)?.(answer));
    // A thread that dies with a slice rejects that slice; one that dies idle is simply replaced.
    this.pool.on('error', () => undefined);
  }

  async run(slice: Slice, stop: AbortSignal, onAnswer: (answer: string) => void): Promise<SliceResult> {
    const job: Job = { id: ++this.lastId, slice, stopFlag: new Int32Array(new SharedArrayBuffer(4)) };
    const kill = new AbortController();
    let killTimer: NodeJS.Timeout | undefined;
    const askToStop = (): void => {
      Atomics.store(job.stopFlag, 0, 1);
      killTimer = setTimeout(kill.abort.bind(kill), STOP_GRACE_MS);
    };
    stop.addEventListener('abort', askToStop);
    this.listeners.set(job.id, onAnswer);
    try {
      return await this.pool.run(job, { signal: kill.signal });
    } finally {
      this.listeners.delete(job.id);
      stop.removeEventListener('abort', askToStop);
      clearTimeout(killTimer);
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
