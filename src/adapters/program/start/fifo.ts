import { closeSync, constants, openSync, readSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { codeOf } from '../../../base/errors.js';

const PIECE_BYTES = 65_536;
/** Enough to empty the largest pipe. */
const MOST_LAST_READS = 20;

/**
 * A named pipe that one program after another writes to. Node's own pipes are sockets, which a program cannot open
 * again as /dev/stdout, and a file would be emptied each time that it did.
 */
export class Fifo {
  onData: (bytes: Buffer) => void = () => undefined;
  private readonly buffer = Buffer.allocUnsafe(PIECE_BYTES);
  private readonly reader: number;
  private readonly socket: Socket;
  /** While this is open, the socket does not take a program's end for the pipe's. */
  private writer: number | undefined;

  constructor(readonly path: string) {
    this.reader = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    this.writer = openSync(path, constants.O_WRONLY);
    // Unlike 'data' events, `onread` holds nothing back, so `drain` cannot overtake it.
    const onread = { buffer: this.buffer, callback: (length: number) => this.handOver(length) };
    this.socket = new Socket({ fd: this.reader, writable: false, onread } as SocketConstructorOpts);
    this.socket.resume().unref();
  }

  /** Hands over what is left. Returns whether the pipe can serve again, which it cannot if some process still holds it. */
  drain(): boolean {
    this.closeWriter();
    try {
      for (let reads = 0; reads < MOST_LAST_READS; reads++) {
        const length = readSync(this.reader, this.buffer);
        if (length === 0) {
          this.writer = openSync(this.path, constants.O_WRONLY);
          return true;
        }
        this.handOver(length);
      }
    } catch (error) {
      if (!['EAGAIN', 'ENOENT'].includes(codeOf(error) ?? '')) throw error;
    }
    return false;
  }

  close(): void {
    this.closeWriter();
    this.socket.destroy();
  }

  private handOver(length: number): void {
    this.onData(Buffer.from(this.buffer.subarray(0, length)));
  }

  private closeWriter(): void {
    if (this.writer !== undefined) closeSync(this.writer);
    this.writer = undefined;
  }
}
