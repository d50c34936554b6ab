import { expect } from 'vitest';
import { cluster, itWithRedis, says, stepsIn } from '../../support/cluster.js';
import { BALL, MATRIX } from '../../support/inputs.js';
import { maxCutByHand } from '../../support/own-tasks.js';
import { eventually, sample, sandbox, stop } from '../../support/sandbox.js';

itWithRedis('gives the answers of a local run, and leaves no key and no file behind', async (context) => {
  const files = { ...BALL, ...MATRIX, 'inputs/sales/example.in': sample('sales/example.in') };
  const { box, elsewhere, keys, coordinator, worker } = await cluster(files, context);
  const local = sandbox(files, context.onTestFinished);
  const workers = [worker({}), worker({})];
  const budget = ['--steps', '1.6e6', '--seed', 5];
  const [remote] = await Promise.all([coordinator(...budget).ended, local.ratchet('run', ...budget)]);
  expect(remote.code).toBe(0);
  expect(remote.stderr).toMatch(/worker \S+ joined with 1 thread/);
  for (const name of ['katamari/ball', 'assembly/matrix', 'sales/example']) {
    expect(box.read(`outputs/${name}.out`)).toBe(local.read(`outputs/${name}.out`));
  }
  expect(await Promise.all(workers.map(async (one) => (await stop(one)).code))).toEqual([130, 130]);
  expect(await keys()).toEqual([]);
  expect(elsewhere.list('.')).toEqual([]);
});

itWithRedis(
  'answers every test with no worker, counts those that come, and sends an input once',
  async (context) => {
    const { box, ask, coordinator, worker } = await cluster(BALL, context);
    const run = coordinator();
    await eventually(() => box.has('outputs/katamari/ball.out'));
    expect(stepsIn(box, 'katamari/ball')).toBe(0);
    const commands = [];
    const monitor = await ask((redis) => redis.monitor());
    monitor.on('monitor', (_, words) => commands.push(words.join(' ')));
    const helper = worker();
    await says(run, 'optimal, 1 worker');
    await eventually(
      () => commands.filter((command) => /^lpush .*"kind":"result"/.test(command)).length >= 2,
    );
    monitor.disconnect();
    const input = BALL['inputs/katamari/ball.in'].split('\n').at(-2);
    expect(commands.filter((command) => command.includes(input))).toHaveLength(1);
    expect(commands.filter((command) => /^get \S+:input:/.test(command))).toHaveLength(1);
    await stop(helper);
    await says(run, ' left');
    expect(await stop(run)).toMatchObject({ code: 130, stderr: expect.not.stringContaining('failed') });
  },
);

itWithRedis('shares the workers between two runs that have an input of the same name', async (context) => {
  const { url, box, coordinator, worker } = await cluster(MATRIX, context);
  const text = MATRIX['inputs/assembly/matrix.in'].replace(/\d+\s*$/, '7\n');
  const other = sandbox({ 'inputs/assembly/matrix.in': text }, context.onTestFinished);
  const first = coordinator();
  worker();
  worker();
  await says(first, 'joined', 2);
  const second = other.startDrowsy('run', '--redis', url, '--threads', 0);
  await eventually(() => [box, other].every((one) => stepsIn(one, 'assembly/matrix') > 0));
  for (const { code, stderr } of await Promise.all([stop(first), stop(second)])) {
    expect({ code, stderr }).toEqual({ code: 130, stderr: expect.not.stringContaining('failed') });
  }
});

itWithRedis("serves a user's task only once it has the very same files", async (context) => {
  const files = maxCutByHand();
  const { box, elsewhere, coordinator, worker } = await cluster(files, context);
  const [run, helper] = [coordinator('--steps', '1e5'), worker({})];
  await says(run, "cannot join: the worker's workspace has no tasks/own");
  elsewhere.write('tasks/own/task.ts', `${files['tasks/own/task.ts']}// edited\n`);
  await says(helper, "the worker's tasks/own differs from the run's");
  elsewhere.write('tasks/own/task.ts', files['tasks/own/task.ts']);
  expect((await run.ended).code).toBe(0);
  expect(stepsIn(box, 'own/sample')).toBeGreaterThan(0);
});

itWithRedis('refuses a run of another version by name', async (context) => {
  const { ask, worker } = await cluster({}, context);
  const pulse = JSON.stringify({ version: '99.0.0', ownTasks: {}, workers: [] });
  await ask((redis) => redis.multi().set('ratchet:later:pulse', pulse).sadd('ratchet:runs', 'later').exec());
  const helper = worker();
  const [, letter] = await ask((redis) => redis.blpop('ratchet:later:inbox', 30));
  expect(JSON.parse(letter).news.reason).toMatch(/^the run has Ratchet 99\.0\.0, and the worker has \d/);
  expect((await stop(helper)).stderr).not.toContain('joined');
});
