import type { Slice, SliceResult } from '../slice.js';
import { untilStopped } from '../threads/thread-pool.js';
import type { WorkerEvent } from './protocol.js';

interface PendingSlice {
  onAnswer(answer: string): void;
  resolve(result: SliceResult): void;
  reject(error: Error): void;
}

/** A worker that fails is left alone for a time, which doubles with each fault in a row. */
const PAUSE_MS = { first: 1000, longest: 600_000 };

/** A worker as its coordinator sees it. */
export class RemoteWorker {
  isGone = false;
  faultsInARow = 0;
  private readonly pending = new Map<number, PendingSlice>();
  private pausedUntil = 0;
  private lastId = 0;

  constructor(
    readonly name: string,
    private readonly threads: number,
    /** Sends it a slice or, without one, a request to stop the slice with that id. */
    private readonly send: (id: number, slice?: Slice) => void,
  ) {}

  get isPaused(): boolean {
    return performance.now() < this.pausedUntil;
  }

  get capacity(): number {
    return this.isPaused ? this.pending.size : this.threads;
  }

  get hasRoom(): boolean {
    return this.pending.size < this.capacity;
  }

  run(slice: Slice, stop: AbortSignal, onAnswer: (answer: string) => void): Promise<SliceResult> {
    const id = ++this.lastId;
    const running = new Promise<SliceResult>((resolve, reject) => {
      this.pending.set(id, { onAnswer, resolve, reject });
      this.send(id, slice);
    });
    return untilStopped(running, stop, {
      askToEnd: () => this.send(id),
      giveUp: (error) => this.pending.get(id)?.reject(error),
    }).finally(() => this.pending.delete(id));
  }

  /** An event for a slice that has already ended is dropped, so a slice that runs twice does no harm. */
  receive(event: Extract<WorkerEvent, { id: number }>): void {
    const slice = this.pending.get(event.id);
    if (event.kind === 'answer') slice?.onAnswer(event.answer);
    else if (event.kind === 'result') slice?.resolve(event.result);
    else slice?.reject(new Error(event.reason));
  }

  pause(): void {
    this.pausedUntil =
      performance.now() + Math.min(PAUSE_MS.first * 2 ** this.faultsInARow++, PAUSE_MS.longest);
  }

  abandon(): void {
    this.isGone = true;
    for (const slice of this.pending.values()) slice.reject(new Error('its worker has gone'));
  }
}
