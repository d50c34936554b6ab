import type { Redis } from 'ioredis';
import type { Link } from './link.js';
import type { Message, RunKeys } from './protocol.js';

const WAIT_SECONDS = 5;

export async function post(link: Link, keys: RunKeys, message: Message): Promise<void> {
  await link.guard(link.data.lpush(keys.inbox, JSON.stringify(message)));
}

/** Waits for the oldest message. It is removed only once it is here, so a closed connection loses none. */
export async function nextMessage(reader: Redis, { inbox }: RunKeys): Promise<string> {
  for (;;) {
    const bytes = await reader.brpoplpushBuffer(inbox, inbox, WAIT_SECONDS);
    if (!bytes) continue;
    await reader.lrem(inbox, 1, bytes);
    return bytes.toString();
  }
}
