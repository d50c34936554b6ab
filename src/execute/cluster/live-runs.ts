import type { Redis } from 'ioredis';
import { parseAs, RunKeys, RUNS_KEY, RunStatus } from './protocol.js';
import { isRefusal } from './redis-errors.js';

export interface LiveRun {
  keys: RunKeys;
  status: RunStatus;
}

/** Removes the known keys, and then any others under the prefix if Redis allows SCAN, which a run can do without. */
export async function removeKeys(redis: Redis, prefix: string, known: string[]): Promise<void> {
  await redis.del(known);
  const batches = redis.scanStream({ match: `${prefix}:*`, count: 1000 }) as AsyncIterable<string[]>;
  try {
    for await (const keys of batches) if (keys.length > 0) await redis.del(keys);
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
}

export async function removeRun(redis: Redis, keys: RunKeys, known: string[] = []): Promise<void> {
  await removeKeys(redis, keys.prefix, [keys.status, keys.inbox, ...known]);
  await redis.srem(RUNS_KEY, keys.run);
}

/** The runs whose coordinators are alive. Also deletes the keys that dead ones left. */
export async function liveRuns(redis: Redis): Promise<LiveRun[]> {
  const runs: LiveRun[] = [];
  for (const run of await redis.smembers(RUNS_KEY)) {
    const keys = new RunKeys(run);
    const text = await redis.get(keys.status);
    const status = text === null ? undefined : parseAs(RunStatus, text);
    if (status) runs.push({ keys, status });
    else if (text === null) await removeRun(redis, keys);
  }
  return runs;
}
