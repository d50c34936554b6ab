import type { Slice, SliceResult } from '../slice.js';
import { STOP_GRACE_MS } from '../thread-pool.js';
import type { News } from './protocol.js';

/** Sends a worker a slice or, with none, the word to stop that slice. */
export type Send = (id: number, slice?: Slice) => void;

interface Errand {
  onAnswer(answer: string): void;
  resolve(result: SliceResult): void;
  reject(error: Error): void;
}

/** A worker that fails is left alone for a time, which doubles with each fault in a row. */
const REST_MS = { first: 1000, longest: 600_000 };

/** A worker as its coordinator sees it. */
export class RemoteWorker {
  isGone = false;
  faultsInARow = 0;
  private readonly errands = new Map<number, Errand>();
  private restsUntil = 0;
  private lastId = 0;

  constructor(
    readonly name: string,
    private readonly threads: number,
    private readonly send: Send,
  ) {}

  get isResting(): boolean {
    return performance.now() < this.restsUntil;
  }

  get capacity(): number {
    return this.isResting ? this.errands.size : this.threads;
  }

  get hasRoom(): boolean {
    return this.errands.size < this.capacity;
  }

  async run(slice: Slice, stop: AbortSignal, onAnswer: (answer: string) => void): Promise<SliceResult> {
    const id = ++this.lastId;
    let giveUp: NodeJS.Timeout | undefined;
    const askToStop = (): void => {
      this.send(id);
      giveUp = setTimeout(
        () => this.receive({ kind: 'fault', id, reason: 'it did not stop in time' }),
        STOP_GRACE_MS,
      );
    };
    stop.addEventListener('abort', askToStop);
    try {
      return await new Promise((resolve, reject) => {
        this.errands.set(id, { onAnswer, resolve, reject });
        this.send(id, slice);
      });
    } finally {
      this.errands.delete(id);
      stop.removeEventListener('abort', askToStop);
      clearTimeout(giveUp);
    }
  }

  /** News of a slice that has landed is dropped, so one that runs twice does no harm. */
  receive(news: Extract<News, { id: number }>): void {
    const errand = this.errands.get(news.id);
    if (news.kind === 'answer') errand?.onAnswer(news.answer);
    else if (news.kind === 'result') errand?.resolve(news.result);
    else errand?.reject(new Error(news.reason));
  }

  rest(): void {
    this.restsUntil = performance.now() + Math.min(REST_MS.first * 2 ** this.faultsInARow++, REST_MS.longest);
  }

  abandon(): void {
    this.isGone = true;
    for (const errand of this.errands.values()) errand.reject(new Error('its worker has gone'));
  }
}
