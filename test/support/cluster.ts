import { Redis } from 'ioredis';
import { expect, it } from 'vitest';
import { freePort, startRedis } from '../../scripts/redis.js';
import { DROWSY, eventually, sandbox, stop } from './sandbox.js';
import { itWith } from './tools.js';

export const itWithRedis = itWith('redis-server', it.concurrent);

export const says = (live, text, times = 1) =>
  eventually(() => live.stderr.split(text).length > times).catch(() => {
    throw new Error(`"${text}" was not said ${times} times in:\n${live.stderr}`);
  });

/** The steps of slices that have landed, by the score file of an input. */
export function stepsIn(box, input) {
  const path = `scores/${input}.json`;
  return box.has(path)
    ? JSON.parse(box.read(path)).tests.reduce((sum, { record }) => sum + record.steps, 0)
    : 0;
}

export async function moreSteps(box, input = 'katamari/ball') {
  const before = stepsIn(box, input);
  await eventually(() => stepsIn(box, input) > before);
}

/** Stops the run, which must have met no fault and kept answers at least as good as the given ones. */
export async function expectNothingLost(box, run, earlier) {
  expect(await stop(run)).toMatchObject({ code: 130, stderr: expect.not.stringContaining('failed') });
  const { tests } = await box.report();
  expect(tests.map(({ status }) => status)).toEqual(['valid', 'valid']);
  tests.forEach(({ objective }, index) => expect(objective).toBeLessThanOrEqual(earlier[index]));
}

/**
 * A Redis that goes when the test ends, with a coordinator's workspace and workers that have none. They log in as
 * the user `app`, whose ACL rules are `rules`; `ask` may do anything.
 */
export async function cluster(files, { onTestFinished }, { rules = '~* +@all', settings = [] } = {}) {
  const port = await freePort();
  const url = `redis://app:hunter2@127.0.0.1:${port}`;
  const start = () => startRedis(port, ...settings, '--user', 'app', 'on', '>hunter2', ...rules.split(' '));
  let server = await start();
  onTestFinished(() => server.stop());
  const box = sandbox(files, onTestFinished);
  const elsewhere = sandbox({}, onTestFinished);

  async function ask(question) {
    const redis = new Redis(port, '127.0.0.1');
    return question(redis).finally(() => redis.disconnect());
  }
  return {
    url,
    port,
    box,
    elsewhere,
    ask,
    keys: () => ask((redis) => redis.keys('*')),
    signalRedis: (signal) => server.child.kill(signal),
    stopRedis: () => server.stop(),
    startRedis: async () => (server = await start()),
    coordinator: (...args) => box.startDrowsy('run', '--redis', url, '--threads', 0, ...args),
    worker: (setting = { node: DROWSY }) =>
      elsewhere.startWith(setting, 'worker', '--redis', url, '--threads', 1),
  };
}
