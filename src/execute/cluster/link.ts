import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis, type RedisOptions } from 'ioredis';
import type { Address } from './address.js';
import { LEASE_MS, RUNS_KEY } from './protocol.js';
import { describeError, isRefusal } from './redis-errors.js';

/** How often leases are renewed and checked. Less notices a change sooner, and sends more commands. */
const HEARTBEAT_MS = 1000;
/** How long a large input or answer may take to pass. */
const TRANSFER_MS = 300_000;
/** Half of the shortest idle timeout that Redis allows, so that no server closes a connection as idle. */
const KEEP_ALIVE_MS = 500;

/** Returns false, at once, if the signal fires. */
export function pause(ms: number, signal: AbortSignal): Promise<boolean> {
  return sleep(ms, true, { signal }).catch(() => false);
}

export function nextHeartbeat(signal: AbortSignal): Promise<boolean> {
  return pause(HEARTBEAT_MS, signal);
}

const OPTIONS = {
  connectTimeout: 3000,
  disconnectTimeout: 0,
  maxRetriesPerRequest: null,
  // These would send INFO and CLIENT, which hosted servers often deny.
  enableReadyCheck: false,
  disableClientInfo: true,
  maintNotifications: 'disabled',
} satisfies RedisOptions;

/**
 * One connection to Redis. If the server closes it, it reopens once and sends unanswered commands again, so every
 * command must be safe to repeat. A fault that this does not mend goes to its link.
 */
class Connection extends Redis {
  private mayReopen = false;
  private reopenedAt = -Infinity;
  private socketError: Error | undefined;
  /** For how long the keep-alive command has gone unanswered; undefined if none is out. */
  private silentMs: number | undefined;

  constructor(
    private readonly link: Link,
    private readonly timeoutMs: number,
  ) {
    super({ ...link.address.options, ...OPTIONS, retryStrategy: () => this.reopenDelay() });
    this.on('ready', () => {
      this.mayReopen = true;
      this.socketError = undefined;
    });
    this.on('error', (error) => {
      if (isRefusal(error)) link.break(error);
      else this.socketError ??= error;
    });
  }

  /** BullMQ gets its blocking connection here, and that one must be part of the link too. */
  override duplicate(): never {
    return this.link.connect() as never;
  }

  /** To be called every KEEP_ALIVE_MS. It counts calls, not time, so a busy process does not blame Redis. */
  keepAlive(): void {
    if (this.silentMs === undefined) {
      this.silentMs = 0;
      // Not PING, which a user may be denied without harm.
      void this.exists(RUNS_KEY)
        .catch(this.link.breakIfRefused)
        .finally(() => (this.silentMs = undefined));
    } else if ((this.silentMs += KEEP_ALIVE_MS) >= this.timeoutMs) {
      this.link.break(new Error(`it gave no answer for ${this.timeoutMs / 1000} s`));
    }
  }

  private reopenDelay(): number | null {
    const now = performance.now();
    if (!this.mayReopen || now - this.reopenedAt < KEEP_ALIVE_MS) {
      this.link.break(this.socketError ?? new Error('it was closed'));
      return null;
    }
    this.mayReopen = false;
    this.reopenedAt = now;
    return 0;
  }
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

  /** As `guard`, and also breaks the link if the work takes too long. */
  async guardFor(allowanceMs: number, work: Promise<unknown>, reason?: Error): Promise<void> {
    const timer = setTimeout(() => this.break(reason), allowanceMs);
    await this.guard(work);
    clearTimeout(timer);
  }

  /** For errors that may also be a socket's, which its connection deals with. */
  readonly breakIfRefused = (error: unknown): void => {
    if (isRefusal(error)) this.break(error);
  };

  break(reason?: unknown): void {
    if (this.broken.aborted) return;
    clearInterval(this.keepingAlive);
    this.breaking.abort(reason);
    for (const connection of this.connections) connection.disconnect();
  }
}
