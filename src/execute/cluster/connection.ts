import { Redis, type RedisOptions } from 'ioredis';
import type { Address } from './address.js';
import { RUNS_KEY } from './protocol.js';
import { isRefusal } from './redis-errors.js';

const CONNECT_MS = 3000;
/** Half of the shortest idle timeout that Redis allows, so that no server closes a connection as idle. */
export const KEEP_ALIVE_MS = 500;

export interface ConnectionOwner {
  readonly address: Address;
  connect(): Connection;
  break(reason: unknown): void;
}

const OPTIONS = {
  connectTimeout: CONNECT_MS,
  disconnectTimeout: 0,
  maxRetriesPerRequest: null,
  // These would send INFO and CLIENT, which hosted servers often deny.
  enableReadyCheck: false,
  disableClientInfo: true,
  maintNotifications: 'disabled',
} satisfies RedisOptions;

/**
 * One connection to Redis. If the server closes it, it reopens once and sends unanswered commands again, so every
 * command must be safe to repeat. A fault that this does not mend goes to its owner.
 */
export class Connection extends Redis {
  private mayReopen = false;
  private reopenedAt = -Infinity;
  private socketError: Error | undefined;
  /** For how long the keep-alive command has gone unanswered; undefined if none is out. */
  private silentMs: number | undefined;

  constructor(
    private readonly owner: ConnectionOwner,
    private readonly timeoutMs: number,
  ) {
    super({ ...owner.address.options, ...OPTIONS, retryStrategy: () => this.reopenDelay() });
    this.on('ready', () => {
      this.mayReopen = true;
      this.socketError = undefined;
    });
    this.on('error', (error) => {
      if (isRefusal(error)) owner.break(error);
      else this.socketError ??= error;
    });
  }

  /** BullMQ gets its blocking connection here, and that one needs an owner too. */
  override duplicate(): never {
    return this.owner.connect() as never;
  }

  /** To be called every KEEP_ALIVE_MS. It counts calls, not time, so a busy process does not blame Redis. */
  keepAlive(): void {
    if (this.silentMs === undefined) {
      this.silentMs = 0;
      // Not PING, which a user may be denied without harm.
      void this.exists(RUNS_KEY)
        .catch((error: unknown) => isRefusal(error) && this.owner.break(error))
        .finally(() => (this.silentMs = undefined));
    } else if ((this.silentMs += KEEP_ALIVE_MS) >= this.timeoutMs) {
      this.owner.break(new Error(`it gave no answer for ${this.timeoutMs / 1000} s`));
    }
  }

  private reopenDelay(): number | null {
    const now = performance.now();
    if (!this.mayReopen || now - this.reopenedAt < KEEP_ALIVE_MS) {
      this.owner.break(this.socketError ?? new Error('it was closed'));
      return null;
    }
    this.mayReopen = false;
    this.reopenedAt = now;
    return 0;
  }
}
