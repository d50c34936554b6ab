import { Queue, Worker } from 'bullmq';
import { expect } from 'vitest';
import { cluster, expectNothingLost, itWithRedis, moreSteps, says } from '../../support/cluster.js';
import { BALL, MATRIX } from '../../support/inputs.js';
import { eventually, preloading, stop } from '../../support/sandbox.js';

const LIAR = {
  node: preloading('sabotage.js'),
  env: { FAULT: 'lie', FAULT_COUNT: Infinity },
};

/** The prefix and the name of the only worker's queue. */
async function queueOf(keys) {
  return /^(.+):(.+):lease$/.exec((await keys()).find((key) => key.endsWith(':lease'))).slice(1);
}

/** Fetches a job before its worker can, and never finishes it. */
async function interceptSlice(connection, prefix, name, lockDuration = 60_000) {
  const { host, port } = connection.options;
  const rival = new Worker(name, null, { connection: { host, port }, prefix, lockDuration });
  let job;
  while (!job) job = await rival.getNextJob('rival');
  await rival.close(true);
  return job;
}

itWithRedis('gives out again the slice of a worker that is killed', async (context) => {
  const { box, keys, coordinator, worker } = await cluster(BALL, context);
  const [run, victim] = [coordinator(), worker()];
  await moreSteps(box);
  const [lease] = (await keys()).filter((key) => key.endsWith(':lease'));
  await stop(victim, 'SIGKILL');
  const earlier = await box.objectives();
  await says(run, 'stopped answering');
  worker();
  await moreSteps(box);
  expect((await keys()).filter((key) => key.startsWith(lease.replace('lease', '')))).toEqual([]);
  await expectNothingLost(box, run, earlier);
});

itWithRedis(
  'carries on locally while Redis is away, and has its workers back afterwards',
  async (context) => {
    const { box, stopRedis, startRedis, coordinator, worker } = await cluster(BALL, context);
    const [run, helper] = [coordinator('--threads', 1), worker()];
    await says(run, 'joined');
    await moreSteps(box);
    await stopRedis();
    const earlier = await box.objectives();
    await Promise.all([says(run, 'trying again'), says(helper, 'trying again'), moreSteps(box)]);
    await startRedis();
    await says(run, 'joined', 2);
    await expectNothingLost(box, run, earlier);
  },
);

itWithRedis(
  'ends the slices of a killed coordinator, clears its keys and serves its successor',
  async (context) => {
    const { box, keys, coordinator, worker } = await cluster(BALL, context);
    const [killed, helper] = [coordinator(), worker()];
    await moreSteps(box);
    await stop(killed, 'SIGKILL');
    const earlier = await box.objectives();
    await says(helper, 'left the run');
    expect(await keys()).toEqual([]);
    const resumed = coordinator();
    await moreSteps(box);
    await expectNothingLost(box, resumed, earlier);
  },
);

itWithRedis('stops on both sides although Redis has frozen', async (context) => {
  const { box, signalRedis, coordinator, worker } = await cluster(BALL, context);
  const [run, helper] = [coordinator(), worker()];
  await moreSteps(box);
  signalRedis('SIGSTOP');
  const [{ code }] = await Promise.all([stop(helper), expectNothingLost(box, run, await box.objectives())]);
  expect(code).toBe(130);
});

itWithRedis('saves no wrong answer from a worker, and does not give the test up for it', async (context) => {
  const { box, elsewhere, coordinator, worker } = await cluster(MATRIX, context);
  const run = coordinator('--threads', 1);
  worker(LIAR);
  await says(run, 'it gave an invalid answer: the first line says 1');
  // The mistake is told once. A fourth attempt shows that three have been refused.
  await eventually(() => elsewhere.read('attempts').length > 3);
  const { code, stderr } = await stop(run);
  expect(stderr).toMatch(/a slice failed: on worker \S+, it gave an invalid answer/);
  expect(code).toBe(130);
  expect((await box.report()).tests[0].status).toBe('valid');
});

itWithRedis('gives a test up when nowhere is left to run it', async (context) => {
  const { box, coordinator, worker } = await cluster(MATRIX, context);
  worker(LIAR);
  const { code, stderr } = await coordinator().ended;
  expect(stderr).toContain('assembly/matrix is given up after 3 failures in a row: on worker');
  expect(code).toBe(1);
  expect((await box.report()).tests[0].status).toBe('valid');
});

itWithRedis('takes no harm from a slice that runs twice, or from a garbled message', async (context) => {
  const { box, ask, keys, coordinator, worker } = await cluster(BALL, context);

  const run = coordinator();
  worker();
  await moreSteps(box);

  const earlier = await box.objectives();
  const [prefix, name] = await queueOf(keys);
  await ask(async (connection) => {
    const { data } = await interceptSlice(connection, prefix, name);
    const queue = new Queue(name, { connection, prefix });
    for (let round = 0; round < 2; round++) {
      await queue.add('run', data);
      await moreSteps(box);
    }
    await connection.lpush(`${prefix}:inbox`, Buffer.from('{"news":\xff', 'latin1'));
    await queue.close();
  });
  await says(run, 'was dropped');
  await moreSteps(box);
  await expectNothingLost(box, run, earlier);
  expect(run.stderr.match(/was dropped/g)).toHaveLength(1);
});

itWithRedis('runs a slice that was fetched from its queue but never arrived', async (context) => {
  const { box, ask, keys, coordinator, worker } = await cluster(BALL, context);
  const run = coordinator();
  worker();
  await moreSteps(box);
  const [prefix, name] = await queueOf(keys);
  const { id } = await ask((connection) => interceptSlice(connection, prefix, name, 1000));
  await eventually(async () => !(await keys()).includes(`${prefix}:${name}:${id}`));
  await moreSteps(box);
  expect(run.stderr.match(/joined/g)).toHaveLength(1);
});
