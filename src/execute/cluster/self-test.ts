import { randomUUID } from 'node:crypto';
import { nextMessage, post } from './inbox.js';
import { JobReader, openQueue } from './job-queue.js';
import type { Link } from './link.js';
import { liveRuns, removeRun } from './live-runs.js';
import { RunKeys, RUNS_KEY } from './protocol.js';

/** How long the test may take. Its status lasts as long, so that nobody clears away the keys that it waits on. */
const TIMEOUT_MS = 15_000;

/**
 * Sends each command that a run needs, on keys of its own, so that a refusal shows before a coordinator or a worker
 * announces itself. Breaks the link if it fails.
 */
export async function selfTest(link: Link): Promise<void> {
  const timer = setTimeout(() => link.break(new Error('a test message did not come back')), TIMEOUT_MS);
  await link.guard(tryCommands(link));
  clearTimeout(timer);
}

async function tryCommands(link: Link): Promise<void> {
  const { control, data } = link;
  const [keys, worker] = [new RunKeys(randomUUID()), randomUUID()];
  // This comes first because the keys of a dead run may be what has filled Redis.
  await liveRuns(control);
  // No worker joins a run with an empty status, but its keys are cleared like any run's if the test fails.
  await control.set(keys.status, '', 'PX', TIMEOUT_MS);
  await control.sadd(RUNS_KEY, keys.run);
  await Promise.all([control.get(keys.status), control.pexpire(keys.status, TIMEOUT_MS)]);
  await post(link, keys, { from: worker, news: { kind: 'leave' } });
  await nextMessage(data, keys);

  link.broken.throwIfAborted();
  const [queue, reader] = [openQueue(link, keys, worker), new JobReader(link, keys, worker)];
  await reader.recoverLostJobs();
  // A script goes by EVAL the first time, and by EVALSHA after that.
  for (const id of [1, 2]) {
    await queue.add('stop', { id });
    await data.bzpopmin(queue.keys.marker, 1);
    await reader.next();
  }
  await reader.ready();
  reader.close();
  await queue.close();
  await removeRun(data, keys, keys.ofWorker(worker));
}
