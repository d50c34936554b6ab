import { addressOf } from '../execute/cluster/address.js';
import { withOptionalPackages } from '../execute/cluster/optional-packages.js';
import { keepAwake } from '../execute/keep-awake.js';
import { threadsOf } from './options.js';

export interface WorkOptions {
  /** The URL of the Redis that the coordinators use. */
  redis: string;
  /** One for each core by default. */
  threads?: number;
  /** Where tasks of the user's own are to be found; the current folder by default. */
  workspace?: string;
  /** Runs the code that a run sends, in place of the workspace's. Whoever can write to the Redis can then run code here. */
  takeCode?: boolean;
  /** Lets the machine fall asleep. */
  allowSleep?: boolean;
  signal?: AbortSignal;
  /** Receives news of runs and of the connection, one line each. */
  onMessage?: (message: string) => void;
}

/** Runs slices for other machines' runs until the signal fires. */
export async function work(options: WorkOptions): Promise<void> {
  const {
    workspace = '.',
    signal = new AbortController().signal,
    onMessage = (): void => undefined,
  } = options;
  const [address, threads] = [addressOf(options.redis), threadsOf(options.threads, 1)];
  const { WorkerLoop } = await withOptionalPackages(import('../execute/cluster/worker-loop.js'));
  const root = options.takeCode ? undefined : workspace;
  const letSleep = options.allowSleep ? undefined : keepAwake();
  await new WorkerLoop({ address, root, threads, signal, tell: onMessage }).serve().finally(letSleep);
}
