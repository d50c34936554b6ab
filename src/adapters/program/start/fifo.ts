import { closeSync, constants, openSync, readSync } from 'node:fs';
import { codeOf } from '../../../base/errors.js';

/** Enough to empty the largest pipe, and few enough that a flood cannot hold the thread. */
const MOST_READS = 20;
/** A silent pipe is read this often. More delays a program that fills it, and less costs the others time. */
const SILENT_MS = 25;
/** A read of this many bytes suggests that the writer is waiting for room. The pipe is then read without a pause. */
const HURRY = { bytes: 4096, ms: 2 };

const buffer = Buffer.allocUnsafe(65_536);

/**
 * A named pipe that one program after another writes to. Node's own pipes are sockets, which a program cannot open
 * again as /dev/stdout, and a file would be emptied each time that it did.
 *
 * It is polled. A net.Socket would close the descriptor behind the back of a worker thread, which closes it again.
 */
export class Fifo {
  private readonly reader: number;
  private onData: (bytes: Buffer) => void = () => undefined;
  private cancelPoll: () => void = () => undefined;
  private lastLargeRead = -Infinity;

  constructor(readonly path: string) {
    this.reader = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  }

  listen(onData: (bytes: Buffer) => void): void {
    this.onData = onData;
    this.lastLargeRead = -Infinity;
    this.pollLater();
  }

  /** Hands over what is left. Returns whether the pipe can serve again, which it cannot if some process still holds it. */
  drain(): boolean {
    this.cancelPoll();
    return this.read();
  }

  close(): void {
    closeSync(this.reader);
  }

  private pollLater(): void {
    const poll = (): void => {
      this.read();
      this.pollLater();
    };
    const lull = performance.now() - this.lastLargeRead;
    if (lull < HURRY.ms) {
      const turn = setImmediate(poll);
      this.cancelPoll = () => clearImmediate(turn);
    } else {
      const timer = setTimeout(poll, Math.min(lull / 2, SILENT_MS));
      this.cancelPoll = () => clearTimeout(timer);
    }
  }

  /** Returns whether the pipe is empty and has no writer. */
  private read(): boolean {
    try {
      for (let reads = 0; reads < MOST_READS; reads++) {
        const length = readSync(this.reader, buffer);
        if (length === 0) return true;
        this.onData(Buffer.from(buffer.subarray(0, length)));
        if (length >= HURRY.bytes) this.lastLargeRead = performance.now();
      }
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
    }
    return false;
  }
}
