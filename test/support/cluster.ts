import { Redis } from 'ioredis';
import { it } from 'vitest';
import { freePort, startRedis } from '../../scripts/redis.js';
import { DROWSY, eventually, sandbox } from './sandbox.js';
import { itWith } from './tools.js';

export const itWithRedis = itWith('redis-server', it.concurrent);

export const says = (live, text, times = 1) => eventually(() => live.stderr.split(text).length > times);

/** The steps of slices that have landed, by the score file of an input. */
export function stepsIn(box, input) {
  const path = `scores/${input}.json`;
  return box.has(path)
    ? JSON.parse(box.read(path)).tests.reduce((sum, { record }) => sum + record.steps, 0)
    : 0;
}

/** A Redis that goes when the test ends, with a coordinator's workspace and workers that have none. */
export async function cluster(files, { onTestFinished }) {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  let server = await startRedis(port);
  onTestFinished(() => server.stop());
  const box = sandbox(files, onTestFinished);
  const elsewhere = sandbox({}, onTestFinished);

  async function ask(question) {
    const redis = new Redis(url);
    return question(redis).finally(() => redis.disconnect());
  }
  return {
    url,
    box,
    elsewhere,
    ask,
    keys: () => ask((redis) => redis.keys('*')),
    signalRedis: (signal) => server.child.kill(signal),
    stopRedis: () => server.stop(),
    startRedis: async () => (server = await startRedis(port)),
    coordinator: (...args) => box.startDrowsy('run', '--redis', url, '--threads', 0, ...args),
    worker: (setting = { node: DROWSY }) =>
      elsewhere.startWith(setting, 'worker', '--redis', url, '--threads', 1),
  };
}
