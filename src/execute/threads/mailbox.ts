import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';

/** A buffer begins with two integers: its answer's serial number, which is 0 while it is written, and its length. */
const HEADER_BYTES = 8;

function headerOf(buffer: SharedArrayBuffer): Int32Array {
  return new Int32Array(buffer, 0, 2);
}

function serialOf(buffer: SharedArrayBuffer): number {
  return Atomics.load(headerOf(buffer), 0);
}

/**
 * Puts a thread's latest answer in shared memory, where it outlives the thread and costs the reader nothing until it
 * looks. Two buffers take turns, so that one is always whole. Only new buffers go through the port.
 */
export function mailboxWriter(port: MessagePort): (answer: string) => void {
  const buffers: (SharedArrayBuffer | undefined)[] = [];
  let serial = 0;
  return (answer) => {
    const [slot, length] = [++serial % 2, Buffer.byteLength(answer)];
    let buffer = buffers[slot];
    if (!buffer || buffer.byteLength < HEADER_BYTES + length) {
      buffer = buffers[slot] = new SharedArrayBuffer(HEADER_BYTES + Math.ceil(1.25 * length));
      port.postMessage({ slot, buffer });
    }
    const header = headerOf(buffer);
    Atomics.store(header, 0, 0);
    header[1] = Buffer.from(buffer, HEADER_BYTES).write(answer);
    Atomics.store(header, 0, serial);
  };
}

/** The function returns the latest answer, unless it has done so before. */
export function mailboxReader(port: MessagePort): () => string | undefined {
  const buffers = [new SharedArrayBuffer(HEADER_BYTES), new SharedArrayBuffer(HEADER_BYTES)];
  let lastRead = 0;
  return () => {
    // A busy writer may overtake the reader. It cannot do so once it has stopped, when the last answer matters.
    for (let tries = 0; tries < 3; tries++) {
      for (let next; (next = receiveMessageOnPort(port));) {
        const { slot, buffer } = next.message as { slot: number; buffer: SharedArrayBuffer };
        buffers[slot] = buffer;
      }
      const buffer = buffers[Number(serialOf(buffers[1]) > serialOf(buffers[0]))];
      const serial = serialOf(buffer);
      const answer = serial > lastRead && Buffer.from(buffer, HEADER_BYTES, headerOf(buffer)[1]).toString();
      if (answer === false || serialOf(buffer) !== serial) continue;
      lastRead = serial;
      return answer;
    }
    return undefined;
  };
}
