import type { Redis } from 'ioredis';
import { parseAs, Pulse, RunKeys, RUNS_KEY } from './protocol.js';

export interface Listing {
  keys: RunKeys;
  pulse: Pulse;
}

export async function removeKeys(redis: Redis, prefix: string): Promise<void> {
  for await (const keys of redis.scanStream({ match: `${prefix}:*`, count: 1000 }) as AsyncIterable<
    string[]
  >) {
    if (keys.length > 0) await redis.unlink(keys);
  }
}

export async function removeRun(redis: Redis, keys: RunKeys): Promise<void> {
  await redis.del(keys.pulse);
  await removeKeys(redis, keys.prefix);
  await redis.srem(RUNS_KEY, keys.run);
}

/** The runs whose coordinators live. Whoever looks also clears away what dead ones left. */
export async function liveRuns(redis: Redis): Promise<Listing[]> {
  const listings: Listing[] = [];
  for (const run of await redis.smembers(RUNS_KEY)) {
    const keys = new RunKeys(run);
    const text = await redis.get(keys.pulse);
    const pulse = text === null ? undefined : parseAs(Pulse, text);
    if (pulse) listings.push({ keys, pulse });
    else if (text === null) await removeRun(redis, keys);
  }
  return listings;
}
