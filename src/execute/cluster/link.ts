import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Address } from './address.js';
import { Connection, KEEP_ALIVE_MS } from './connection.js';
import { LEASE_MS } from './protocol.js';
import { describeError } from './redis-errors.js';

/** How often leases are renewed and checked. Less notices a change sooner, and sends more commands. */
const HEARTBEAT_MS = 1000;
/** How long a large input or answer may take to pass. */
const TRANSFER_MS = 300_000;

/** Returns false, at once, if the signal fires. */
export function pause(ms: number, signal: AbortSignal): Promise<boolean> {
  return sleep(ms, true, { signal }).catch(() => false);
}

export function nextHeartbeat(signal: AbortSignal): Promise<boolean> {
  return pause(HEARTBEAT_MS, signal);
}

/**
 * A coordinator's or a worker's connections to Redis. When a command is refused or a connection cannot be reopened,
 * the whole link breaks, and its owner starts afresh on a new one, so that no stale state survives an outage.
 */
export class Link {
  /** For leases, which must not wait behind a large input or answer. */
  readonly control: Connection;
  readonly data: Connection;
  private readonly connections = new Set<Connection>();
  private readonly breaking = new AbortController();
  private readonly keepingAlive = setInterval(() => {
    for (const connection of this.connections) connection.keepAlive();
  }, KEEP_ALIVE_MS);

  constructor(readonly address: Address) {
    // Every command in flight listens.
    setMaxListeners(0, this.broken);
    this.control = this.connect(LEASE_MS);
    this.data = this.connect();
  }

  get broken(): AbortSignal {
    return this.breaking.signal;
  }

  /** Why the link broke. */
  get failure(): string {
    return describeError(this.address, this.broken.reason);
  }

  connect(timeoutMs = TRANSFER_MS): Connection {
    this.broken.throwIfAborted();
    const connection = new Connection(this, timeoutMs);
    this.connections.add(connection);
    // BullMQ closes its own connection when it is done, and sometimes to open it again.
    connection.on('end', () => this.connections.delete(connection));
    connection.on('connecting', () => {
      if (this.broken.aborted) connection.disconnect();
      else this.connections.add(connection);
    });
    return connection;
  }

  /**
   * Breaks the link if the work fails, and stops waiting for it, with undefined, once the link is broken: ioredis
   * never settles a command whose connection was closed while it was reopening.
   */
  guard<Value>(work: Promise<Value>): Promise<Value | undefined> {
    return new Promise((resolve) => {
      const giveUp = (): void => resolve(undefined);
      if (this.broken.aborted) giveUp();
      this.broken.addEventListener('abort', giveUp);
      void work
        .then(resolve, (error: unknown) => this.break(error))
        .finally(() => this.broken.removeEventListener('abort', giveUp));
    });
  }

  /** Disconnects after the last commands, or after `allowanceMs` if Redis has stopped answering. */
  async close(lastCommands: Promise<unknown>, allowanceMs: number): Promise<void> {
    const timer = setTimeout(() => this.break(), allowanceMs);
    await this.guard(lastCommands);
    clearTimeout(timer);
    this.break();
  }

  break(reason?: unknown): void {
    if (this.broken.aborted) return;
    clearInterval(this.keepingAlive);
    this.breaking.abort(reason);
    for (const connection of this.connections) connection.disconnect();
  }
}
