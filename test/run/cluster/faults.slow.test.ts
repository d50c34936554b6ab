import { join } from 'node:path';
import { Queue } from 'bullmq';
import { expect } from 'vitest';
import { cluster, itWithRedis, says, stepsIn } from '../../support/cluster.js';
import { BALL, MATRIX } from '../../support/inputs.js';
import { eventually, ROOT, stop } from '../../support/sandbox.js';

const LIAR = {
  node: ['--import', join(ROOT, 'test/support/sabotage.js')],
  env: { FAULT: 'lie', FAULT_COUNT: Infinity },
};

async function moreSteps(box, input = 'katamari/ball') {
  const before = stepsIn(box, input);
  await eventually(() => stepsIn(box, input) > before);
}

/** Stops the run, which must have met no fault and kept answers at least as good as the given ones. */
async function expectNothingLost(box, run, earlier) {
  expect(await stop(run)).toMatchObject({ code: 130, stderr: expect.not.stringContaining('failed') });
  const { tests } = await box.report();
  expect(tests.map(({ status }) => status)).toEqual(['valid', 'valid']);
  tests.forEach(({ objective }, index) => expect(objective).toBeLessThanOrEqual(earlier[index]));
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
  const { box, coordinator, worker } = await cluster(MATRIX, context);
  const run = coordinator('--threads', 1);
  worker(LIAR);
  await says(run, 'it gave an invalid answer: the first line says 1', 3);
  const { code, stderr } = await stop(run);
  expect(stderr).toMatch(/a slice failed: on worker \S+, it gave an invalid answer/);
  expect(code).toBe(130);
  expect((await box.report()).tests[0].status).toBe('valid');
});

itWithRedis('sets a test aside when nowhere is left to run it', async (context) => {
  const { box, coordinator, worker } = await cluster(MATRIX, context);
  worker(LIAR);
  const { code, stderr } = await coordinator().ended;
  expect(stderr).toContain('assembly/matrix is set aside after 3 failures in a row: on worker');
  expect(code).toBe(1);
  expect((await box.report()).tests[0].status).toBe('valid');
});

itWithRedis('takes no harm from a slice that runs twice, or from a garbled message', async (context) => {
  const { box, ask, keys, coordinator, worker } = await cluster(BALL, context);

  const run = coordinator();
  worker();
  await moreSteps(box);

  const earlier = await box.objectives();
  const [, prefix, name] = /^(.+):(.+):lease$/.exec((await keys()).find((key) => key.endsWith(':lease')));
  await ask(async (connection) => {
    const queue = new Queue(name, { connection, prefix });
    const { data } = await eventually(async () => (await queue.getActive())[0]);
    await eventually(async () => (await queue.getActive()).some((job) => job?.data.id > data.id));
    const again = await queue.add('run', data);
    await eventually(() => again.isCompleted());
    await connection.rpush(`${prefix}:inbox`, '{"news":');
    await queue.close();
  });
  await says(run, 'was dropped');
  await expectNothingLost(box, run, earlier);
});
