// What every Executor must do. It uses the built code, since threads cannot load the sources.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { addressOf } from '../../dist/execute/cluster/address.js';
import { Cluster } from '../../dist/execute/cluster/cluster.js';
import { runSlice } from '../../dist/execute/slice.js';
import { ThreadPool } from '../../dist/execute/threads/thread-pool.js';
import { work } from '../../dist/index.js';
import { Registry } from '../../dist/tasks/registry.js';
import { freePort, startRedis } from '../../scripts/redis.js';
import { MATRIX } from '../support/inputs.js';
import { numberModule } from '../support/own-tasks.js';
import { eventually, sandbox } from '../support/sandbox.js';
import { source } from '../support/tasks.js';
import { findProgram } from '../support/tools.js';

const THREADS = 2;
const OWN = numberModule(`readInput: (_, text) => text, solvers: {
  counts: (text) => ({ value: text.length }),
  waits(_, { offer, hasTime }) { offer({ value: 3 }); while (hasTime()); },
  ignoresStop(_, { offer }) { offer({ value: 3 }); forever(); },
  exits(_, { offer }) { for (let value = 1e5; value >= 3; value--) offer({ value }); process.exit(1); },
  hangs(_, { offer }) { offer({ value: 4 }); offer({ value: 3 }); forever(); },
  fails() { throw new Error('out of ideas'); },
}`);
const INPUTS = { assembly: MATRIX['inputs/assembly/matrix.in'], own: 'the input\n' };

function openThreads(registry, onEnd) {
  const pool = new ThreadPool(THREADS, registry);
  onEnd(() => pool.close());
  return pool;
}

async function openWorkers(registry, onEnd) {
  const { root } = registry;
  const port = await freePort();
  const [redis, server] = [`redis://127.0.0.1:${port}`, await startRedis(port)];
  onEnd(() => server.stop());
  const leaving = new AbortController();
  const working = work({ redis, workspace: root, threads: THREADS, signal: leaving.signal });
  onEnd(() => (leaving.abort(), working));
  // First looks stay with the coordinator. A search must not, or it would pass here without a worker.
  const local = {
    run: (slice) => (slice.search ? Promise.reject(new Error('it ran locally')) : runHere(root, slice)),
  };
  const own = await registry.load('own');
  const tasks = () => [own];
  const cluster = await Cluster.open({ address: addressOf(redis), local, localThreads: 0, tasks, tell() {} });
  onEnd(() => cluster.close());
  await eventually(() => cluster.workerCount === 1);
  return cluster;
}

async function runHere(root, slice) {
  return runSlice(await new Registry(root).load(slice.task), slice, { isStopped: () => false, send() {} });
}

const firstLook = (task) => ({
  task,
  name: 'a',
  inputKey: `contract ${task}`,
  input: source(INPUTS[task]),
  test: 1,
});

function search(task, solver, settings = {}) {
  const usual = { parameters: {}, seed: '1', limit: { seconds: 600 }, best: null, notes: null, staleness: 0 };
  return { ...firstLook(task), search: { ...usual, solver, mayBeSilent: task === 'own', ...settings } };
}

for (const [name, open, isInstalled] of [
  ['threads', openThreads, true],
  ['workers through Redis', openWorkers, findProgram('redis-server')],
]) {
  describe.runIf(isInstalled)(name, () => {
    const endings = [];
    let root, version, executor;
    beforeAll(async () => {
      const onEnd = (end) => endings.unshift(end);
      root = sandbox(OWN, onEnd).root;
      const registry = new Registry(root);
      ({ version } = (await registry.load('own')).code);
      executor = await open(registry, onEnd);
    }, 60_000);
    afterAll(async () => {
      for (const end of endings) await end();
    });

    function start(slice) {
      const [stopping, sent] = [new AbortController(), []];
      const result = executor.run(
        slice.task === 'own' ? { ...slice, version } : slice,
        stopping.signal,
        (answer) => sent.push(answer),
      );
      return { result, sent, stop: () => (stopping.abort(), result) };
    }

    it('take a first look', async () => {
      const result = await start(firstLook('assembly')).result;
      expect(result).toMatchObject({ answer: expect.stringMatching(/^\d+\n/), steps: 0 });
      expect(result).toEqual(await runHere(root, firstLook('assembly')));
    });

    it('give the bytes that this thread gives, for a seed and steps', async () => {
      const { answer: best, notes } = await runHere(root, firstLook('assembly'));
      const slice = search('assembly', 'search', { limit: { steps: 1e5 }, best, notes });
      const [result, expected] = await Promise.all([start(slice).result, runHere(root, slice)]);
      expect(parseInt(result.answer)).toBeLessThan(parseInt(best));
      expect(result).toEqual(expected);
    });

    it("run a user's own task", async () => {
      expect(await start(search('own', 'counts')).result).toMatchObject({ answer: '10\n' });
    });

    it('pass on an answer during a slice, and end it on a stop with that answer again', async () => {
      const { sent, stop } = start(search('own', 'waits'));
      await eventually(() => sent.length > 0);
      // The result may arrive ahead of a message, so it must hold the answer although that was sent.
      expect(await stop()).toMatchObject({ answer: '3\n' });
      expect(sent).toEqual(['3\n']);
    });

    it("reject with a failing solver's reason, and go on", async () => {
      await expect(start(search('own', 'fails')).result).rejects.toThrow(/task\.ts, line \d+: out of ideas/);
      expect(await start(search('own', 'counts')).result).toMatchObject({ answer: '10\n' });
    });

    it('pass on the last of very many answers, and few others, when the thread then dies', async () => {
      const { sent, result } = start(search('own', 'exits'));
      await expect(result).rejects.toThrow();
      expect(sent.at(-1)).toBe('3\n');
      expect(sent.length).toBeLessThan(100);
    });

    it('pass on the last answer of a solver that has fallen silent', async () => {
      const { sent, stop } = start(search('own', 'hangs'));
      await eventually(() => sent.at(-1) === '3\n');
      await expect(stop()).rejects.toThrow();
    });

    it('run as many slices at once as their capacity', async () => {
      expect(executor.capacity).toBe(THREADS);
      const slices = Array.from({ length: THREADS }, () => start(search('own', 'waits')));
      await eventually(() => slices.every(({ sent }) => sent.length > 0));
      const results = await Promise.all(slices.map(({ stop }) => stop()));
      expect(results.map(({ answer }) => answer)).toEqual(Array(THREADS).fill('3\n'));
    });

    it('give up a slice that ignores a stop, and go on', async () => {
      const { sent, stop } = start(search('own', 'ignoresStop'));
      await eventually(() => sent.length > 0);
      await expect(stop()).rejects.toThrow('it did not stop in time');
      expect(await start(search('own', 'counts')).result).toMatchObject({ answer: '10\n' });
    });
  });
}
