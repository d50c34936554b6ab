import { setTimeout as sleep } from 'node:timers/promises';
import { Redis, type RedisOptions } from 'ioredis';
import { codeOf, reasonOf, UserError } from '../../text/errors.js';
import type { Address } from './address.js';
import { LEASE_MS } from './protocol.js';

const CONNECT_MS = 3000;
const BEAT_MS = 1000;

/** Waits one beat. Returns false, at once, if the signal fires. */
export function nextBeat(signal: AbortSignal): Promise<boolean> {
  return sleep(BEAT_MS, true, { signal }).catch(() => false);
}

/**
 * A side's connections to Redis. None reconnects or holds commands back: at the first fault the whole link
 * breaks, and its owner starts afresh on a new one, so that no half-remembered state survives an outage.
 */
export class Link {
  /** For leases, which must not wait behind a large input or answer. */
  readonly control: Redis;
  readonly data: Redis;
  private readonly connections: Redis[] = [];
  private readonly breaking = new AbortController();

  constructor(private readonly address: Address) {
    this.control = this.connect({ commandTimeout: LEASE_MS });
    this.data = this.connect();
  }

  get broken(): AbortSignal {
    return this.breaking.signal;
  }

  /** Why the link broke. */
  get trouble(): string {
    const error: unknown = this.broken.reason;
    return `no connection to ${this.address.label}: ${reasonOf(error) || (codeOf(error) ?? '')}`;
  }

  /** Whether Redis answers. Throws if it answers with a refusal, as of the password, which no retry would mend. */
  async isUp(): Promise<boolean> {
    await this.guard(this.control.ping());
    const error = this.broken.reason as Error | undefined;
    if (error?.name === 'ReplyError') throw new UserError(this.trouble);
    return !error;
  }

  connect(options: RedisOptions = {}): Redis {
    const connection = new Redis({
      ...this.address.options,
      connectTimeout: CONNECT_MS,
      disconnectTimeout: 0,
      maxRetriesPerRequest: null,
      retryStrategy: null,
      ...options,
    });
    connection.on('error', (error) => this.break(error));
    connection.on('end', () => this.break(new Error('it was closed')));
    this.connections.push(connection);
    return connection;
  }

  /** Breaks the link if the work fails. */
  async guard(work: Promise<unknown>): Promise<void> {
    await work.catch((error: unknown) => this.break(error));
  }

  /** Lets last words go out, but does not wait long for a Redis that has stopped answering. */
  async close(lastWords: Promise<unknown>, allowanceMs: number): Promise<void> {
    const timer = setTimeout(() => this.break(), allowanceMs);
    await this.guard(lastWords);
    clearTimeout(timer);
    this.break();
  }

  break(reason?: unknown): void {
    if (this.broken.aborted) return;
    this.breaking.abort(reason);
    for (const connection of this.connections) connection.disconnect();
  }
}
