// A redis-server of one's own on a free loopback port, for tests and benchmarks.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';

/** @import { AddressInfo } from 'node:net' */

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = /** @type {AddressInfo} */ (server.address());
  await once(server.close(), 'close');
  return port;
}

/**
 * Resolves once it takes connections. It saves nothing.
 * @param {number} port
 * @param {(string | number)[]} settings
 */
export async function startRedis(port, ...settings) {
  const args = ['--bind', '127.0.0.1', '--port', port, '--save', '', ...settings];
  const child = spawn('redis-server', args.map(String), { stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  let log = '';
  await new Promise((resolve, reject) => {
    child.stdout.on(
      'data',
      (/** @type {Buffer} */ text) => (log += text).includes('Ready to accept') && resolve(undefined),
    );
    closed.then(() => reject(new Error(`redis-server ended:\n${log}`)), reject);
  });
  return { child, stop: () => (child.kill('SIGKILL'), closed) };
}
