import { uptime } from 'node:os';
import { getEnvironmentData, setEnvironmentData, Worker } from 'node:worker_threads';

const BEAT_MS = 100;
/** What a gap between two beats has beyond this is sleep. Less would take a busy machine for a sleeping one. */
const LONGEST_GAP_MS = 400;

/** The threads share two figures: the sleep so far, and the reading that the clock may reach before the next beat. */
const [ASLEEP, CEILING] = [0, 1];
const KEY = 'ratchet clock';

/** It has a thread of its own, since any other may be silent because it is busy. */
const HEARTBEAT = `
const { workerData: shared } = require('node:worker_threads');
let due;
setInterval(() => {
  const now = process.hrtime.bigint() / 1000000n;
  if (now > due) Atomics.add(shared, ${ASLEEP}, now - due);
  due = now + ${LONGEST_GAP_MS}n;
  Atomics.store(shared, ${CEILING}, due - Atomics.load(shared, ${ASLEEP}));
}, ${BEAT_MS});`;

const inherited = getEnvironmentData(KEY) as BigInt64Array | undefined;
const shared = inherited ?? new BigInt64Array(new SharedArrayBuffer(16));
setEnvironmentData(KEY, shared);

/** Turns this thread's `performance.now()` into the heartbeat's time. */
const origin = Number(process.hrtime.bigint()) / 1e6 - performance.now();
let isWatched = inherited !== undefined;
/** The sleep so far, and the `performance.now()` until which that cannot change. */
const known = { asleep: 0, until: -Infinity };

/** Starts the heartbeat, as the first reading does. Call it before starting threads that read the clock. */
export function watchForSleep(): void {
  if (isWatched) return;
  isWatched = true;
  new Worker(HEARTBEAT, { eval: true, workerData: shared, execArgv: [], env: {} })
    .on('error', () => undefined)
    .on('exit', () => Atomics.store(shared, CEILING, 0n))
    .unref();
}

function readSharedClock(): number {
  watchForSleep();
  // In this order, a sleep between any two of the readings neither counts nor sets the clock back.
  const ceiling = Number(Atomics.load(shared, CEILING));
  known.asleep = Number(Atomics.load(shared, ASLEEP));
  const now = performance.now();
  // With no heartbeat, all time counts.
  known.until = ceiling === 0 ? now + BEAT_MS : ceiling + known.asleep - origin;
  return Math.min(now, known.until) - known.asleep;
}

/** Milliseconds on a clock that stands still while the machine sleeps or the process is suspended. */
export function awakeTime(): number {
  const now = performance.now();
  return now < known.until ? now - known.asleep : readSharedClock();
}

const UPTIME_ERROR_MS = 2000;
/** On Linux, Node's own clock stops with the machine. The uptime, which is coarser and slower to read, does not. */
const missed = { first: NaN, since: 0, checkedAt: -Infinity };

/** Milliseconds on a clock that goes on through sleep. Setting the system's clock does not move it. */
export function wallTime(): number {
  const now = performance.now();
  if (process.platform === 'linux' && now > missed.checkedAt + BEAT_MS) {
    const lead = 1000 * uptime() - performance.now();
    if (Number.isNaN(missed.first)) missed.first = lead;
    if (lead - missed.first > missed.since + UPTIME_ERROR_MS) missed.since = lead - missed.first;
    missed.checkedAt = now;
  }
  return now + missed.since;
}
