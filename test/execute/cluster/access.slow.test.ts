import { readdirSync, statSync } from 'node:fs';
import { expect, it } from 'vitest';
import { freePort, startRedis } from '../../../scripts/redis.js';
import { addressOf } from '../../../src/execute/cluster/address.js';
import { itWithRedis, stepsIn } from '../../support/cluster.js';
import { MATRIX } from '../../support/inputs.js';
import { sandbox, stop } from '../../support/sandbox.js';
import { findProgram } from '../../support/tools.js';

it('reads every part of a URL, and shows no credentials', () => {
  expect(addressOf('rediss://me:p%40ss@desk/2')).toEqual({
    label: 'rediss://desk:6379/2',
    options: {
      host: 'desk',
      port: 6379,
      db: 2,
      username: 'me',
      password: 'p@ss',
      tls: { servername: 'desk' },
    },
  });
  expect(addressOf('redis://[::1]:7000').options).toEqual({ host: '::1', port: 7000, db: 0 });
});

it.concurrent.for([
  [['run', '--redis', 'redis://:hunter2#@desk'], 'a Redis URL looks like'],
  [['worker', '--redis', 'hunter2@desk:6379'], 'a Redis URL looks like'],
  [['worker', 'redis://:hunter2@desk'], 'must follow --redis'],
  [['worker'], 'name a Redis with --redis'],
  [['run', '--threads', '0'], '0 is for a run with --redis'],
])('refuses %j without quoting it', async ([args, message], { onTestFinished }) => {
  const { code, stderr } = await sandbox(MATRIX, onTestFinished).ratchet(...args);
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(message) });
  expect(stderr).not.toContain('hunter2');
});

it.concurrent('starts without its Redis only if it has threads of its own', async ({ onTestFinished }) => {
  const box = sandbox(MATRIX, onTestFinished);
  const args = ['run', '--redis', `redis://127.0.0.1:${await freePort()}`, '--steps', '1e5', '--threads'];
  const stderr = expect.stringContaining('no connection to redis://127.0.0.1');
  expect(await box.ratchet(...args, 0)).toMatchObject({ code: 2, stderr });
  expect(await box.ratchet(...args, 1)).toMatchObject({ code: 0, stderr });
});

itWithRedis('works over TLS with a password, which reaches no message and no file', async (context) => {
  context.skip(!findProgram('openssl'), 'openssl is not installed');
  const box = sandbox(MATRIX, context.onTestFinished);
  const [key, cert, port] = [box.path('key.pem'), box.path('cert.pem'), await freePort()];
  const request = 'req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  await box.spawn('openssl', [...request.split(' '), '-keyout', key, '-out', cert]).ended;
  const tls = [
    '--tls-port',
    port,
    '--tls-key-file',
    key,
    '--tls-cert-file',
    cert,
    '--tls-auth-clients',
    'no',
  ];
  const server = await startRedis(0, ...tls, '--requirepass', 'hunter2@');
  context.onTestFinished(() => server.stop());

  const url = `rediss://:hunter2%40@127.0.0.1:${port}/3`;
  const start = (env, ...args) => box.startWith({ env: { NODE_EXTRA_CA_CERTS: cert, ...env } }, ...args);
  const worker = start({ RATCHET_REDIS_URL: url }, 'worker', '--threads', 1);
  const run = await start({}, 'run', '--redis', url, '--threads', 0, '--steps', '1e5').ended;
  const wrong = await start({}, 'worker', '--redis', url.replace('%40', '!')).ended;
  expect([run.code, stepsIn(box, 'assembly/matrix') > 0]).toEqual([0, true]);
  expect(wrong).toMatchObject({ code: 2, stderr: expect.stringContaining('WRONGPASS') });

  const files = readdirSync(box.root, { recursive: true }).filter((path) =>
    statSync(box.path(path)).isFile(),
  );
  expect(JSON.stringify([run, wrong, await stop(worker), files.map(box.read)])).not.toContain('hunter2');
});
