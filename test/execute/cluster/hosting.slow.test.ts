import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { expect } from 'vitest';
import { cluster, expectNothingLost, itWithRedis, moreSteps, says } from '../../support/cluster.js';
import { BALL } from '../../support/inputs.js';
import { eventually, stop } from '../../support/sandbox.js';

/** A task whose solver gives its only answer after six seconds, so that any lost slice shows. */
const SLOW_SOLVER = {
  'inputs/slow/a.in': '1\n',
  'tasks/slow/check.sh': 'echo "Score = $(cat "$2")"\n',
  'tasks/slow/task.json': JSON.stringify({
    goal: 'maximize',
    solver: { command: ['sh', '-c', 'sleep 6; echo 7'], minSeconds: 6 },
    checker: { command: ['sh', './check.sh'], convention: 'atcoder' },
  }),
};

const linesOf = (live, pattern) => live.stderr.split('\n').filter((line) => pattern.test(line));

async function statistic(ask, name) {
  return Number(new RegExp(`${name}:(\\d+)`).exec(await ask((redis) => redis.info('stats')))[1]);
}

async function slowSlice(context, settings) {
  const site = await cluster(SLOW_SOLVER, context, { settings });
  for (const [path, text] of Object.entries(SLOW_SOLVER)) site.elsewhere.write(path, text);
  const sides = [site.coordinator(), site.worker({})];
  await says(sides[0], 'joined');
  const expectAnswer = async () => {
    await eventually(() => site.box.has('outputs/slow/a.out'));
    expect(sides.flatMap((side) => linesOf(side, /trying again|left|stopped|failed/))).toEqual([]);
  };
  return { ...site, sides, expectAnswer };
}

itWithRedis('finishes a slice that outlasts the idle timeout', async (context) => {
  const { expectAnswer } = await slowSlice(context, ['--timeout', 1]);
  await expectAnswer();
});

itWithRedis(
  'finishes a slice although both sides stall for longer than the idle timeout',
  async (context) => {
    const { ask, sides, expectAnswer } = await slowSlice(context, ['--timeout', 1]);
    const clients = async () => (await ask((redis) => redis.client('LIST'))).match(/user=app/g)?.length;
    await eventually(async () => (await clients()) === 6);
    for (const { child } of sides) child.kill('SIGSTOP');
    await eventually(async () => (await clients()) <= 2);
    for (const { child } of sides) child.kill('SIGCONT');
    await expectAnswer();
  },
);

itWithRedis('finishes a slice although every connection is killed, three times', async (context) => {
  const { ask, expectAnswer } = await slowSlice(context);
  for (let round = 0; round < 3; round++) {
    await sleep(1500);
    expect(await ask((redis) => redis.client('KILL', 'USER', 'app'))).toBeGreaterThan(0);
  }
  await expectAnswer();
});

const REMOVED = ['INFO', 'CLIENT', 'CONFIG', 'KEYS', 'SCAN', 'SCRIPT', 'PING', 'MULTI', 'UNLINK', 'HELLO'];

for (const [name, server] of Object.entries({
  'the ACL rules in the manual': {
    rules: '~ratchet:* resetchannels +@read +@write +eval +evalsha -@dangerous',
  },
  'commands removed': { settings: REMOVED.flatMap((command) => ['--rename-command', command, '']) },
})) {
  itWithRedis(`works with ${name}`, async (context) => {
    const { box, coordinator, worker } = await cluster(BALL, context, server);
    const [run, helper] = [coordinator(), worker()];
    await moreSteps(box);
    await moreSteps(box);
    await expectNothingLost(box, run, await box.objectives());
    expect((await stop(helper, 'SIGTERM')).code).toBe(143);
    expect(run.stderr + helper.stderr).not.toContain('trying again');
  });
}

itWithRedis('leaves no input in a Redis that denies SCAN', async (context) => {
  const { box, keys, coordinator, worker } = await cluster(BALL, context, { rules: '~* +@all -scan' });
  const run = coordinator();
  worker();
  await moreSteps(box);
  await stop(run);
  expect((await keys()).filter((key) => key.includes(':input:'))).toEqual([]);
});

const rule = (...rules) => ['ACL', 'SETUSER', 'app', ...rules];
const setting = (name, value) => ['CONFIG', 'SET', name, value];

for (const [name, refuse, mend, message] of [
  ['scripts', rule('-@scripting'), rule('+@all'), /refused EVAL(SHA)?: NOPERM/],
  ['blocking commands', rule('-@blocking'), rule('+@all'), /refused (BRPOPLPUSH|BZPOPMIN): NOPERM/],
  ['its keys', rule('resetkeys', '~other:*'), rule('~*'), /refused \w+: (NOPERM|ERR)/],
  ['memory', setting('maxmemory', 1), setting('maxmemory', 0), /refused \w+: OOM/],
]) {
  itWithRedis(
    `says once that Redis refuses ${name} in mid-run, and goes on once it is mended`,
    async (context) => {
      const { box, ask, coordinator, worker } = await cluster(BALL, context);
      const sides = [coordinator(), worker()];
      await moreSteps(box);
      const earlier = await box.objectives();
      await ask((redis) => redis.call(...refuse));
      // Either side may only see the other leave, until it connects anew.
      await Promise.any(sides.map((side) => says(side, 'trying again')));
      sides.push(worker());
      await says(sides[2], 'trying again');

      const before = await statistic(ask, 'total_connections_received');
      const start = performance.now();
      await sleep(4000);
      const connections = (await statistic(ask, 'total_connections_received')) - before;
      expect(connections / ((performance.now() - start) / 1000)).toBeLessThan(10);
      for (const side of sides) expect(linesOf(side, /trying again/).length).toBeLessThanOrEqual(1);
      expect(linesOf(sides[2], /./)).toEqual([expect.stringMatching(message)]);
      expect((await stop(sides[2], 'SIGTERM')).code).toBe(143);

      await ask((redis) => redis.call(...mend));
      await moreSteps(box);
      await expectNothingLost(box, sides[0], earlier);
    },
  );
}

itWithRedis('searches on its own threads while Redis is a read-only replica', async (context) => {
  const { box, ask, port, coordinator, worker } = await cluster(BALL, context);
  // As a replica of itself, it never gets in step.
  await ask((redis) => redis.replicaof('127.0.0.1', port));
  const [run, helper] = [coordinator('--threads', 1), worker()];
  await Promise.all([
    says(run, 'refused SET: READONLY'),
    says(helper, 'refused SET: READONLY'),
    moreSteps(box),
  ]);
  await ask((redis) => redis.replicaof('NO', 'ONE'));
  await says(run, 'joined');
  await expectNothingLost(box, run, await box.objectives());
});

itWithRedis('waits for room in a Redis that has too many clients', async (context) => {
  const { box, port, coordinator, worker } = await cluster(BALL, context);
  const admin = new Redis(port, '127.0.0.1');
  context.onTestFinished(() => admin.disconnect());
  await admin.config('SET', 'maxclients', 2);
  const sides = [coordinator(), worker()];
  await Promise.all(sides.map((side) => says(side, 'max number of clients reached')));
  await admin.config('SET', 'maxclients', 100);
  await moreSteps(box);
  await expectNothingLost(box, sides[0], await box.objectives());
});

itWithRedis('sends an input again that Redis has evicted, and blames no test', async (context) => {
  const { box, ask, keys, coordinator, worker } = await cluster(BALL, context);
  const [run, first] = [coordinator(), worker()];
  await moreSteps(box);
  await stop(first);
  await eventually(async () => !(await keys()).some((key) => key.endsWith(':lease')));
  await says(run, ' left');
  await ask(async (redis) => redis.del(await redis.keys('*:input:*')));
  const second = worker();
  await says(second, 'has lost an input');
  await moreSteps(box);
  await expectNothingLost(box, run, await box.objectives());
});

itWithRedis('does not repeat itself when Redis refuses only what is large', async (context) => {
  const files = { ...SLOW_SOLVER, 'inputs/slow/a.in': '1\n'.repeat(1e6) };
  const site = await cluster(files, context, { settings: ['--proto-max-bulk-len', '1mb'] });
  for (const [path, text] of Object.entries(SLOW_SOLVER)) site.elsewhere.write(path, text);
  const run = site.coordinator();
  const helper = site.worker({});
  await says(run, 'trying again', 1);
  for (let times = 2; times <= 4; times++) await says(helper, 'joined a run', times);
  // Redis closes the connection as it refuses, so either trouble may be seen first.
  for (const trouble of [/refused.*trying again/, /no connection.*trying again/])
    expect(linesOf(run, trouble).length).toBeLessThanOrEqual(2);
  expect(linesOf(run, /joined/).length).toBeLessThanOrEqual(2);
});

itWithRedis('does not quote the password when Redis does', async (context) => {
  const settings = ['--rename-command', 'HELLO', '', '--rename-command', 'AUTH', ''];
  const helper = (await cluster({}, context, { settings })).worker();
  await says(helper, 'refused AUTH');
  expect(helper.stderr).not.toContain('hunter2');
});

itWithRedis('starts, searches and stops although Redis is frozen from the start', async (context) => {
  const { box, signalRedis, coordinator, worker } = await cluster(BALL, context);
  signalRedis('SIGSTOP');
  const [run, helper] = [coordinator('--threads', 1), worker()];
  await Promise.all([moreSteps(box), says(run, 'gave no answer'), says(helper, 'gave no answer')]);
  expect((await stop(helper, 'SIGTERM')).code).toBe(143);
  await expectNothingLost(box, run, await box.objectives());
});
