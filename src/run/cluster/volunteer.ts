import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { ThreadPool } from '../thread-pool.js';
import type { Address } from './address.js';
import { type Listing, liveRuns } from './directory.js';
import { Link, nextBeat } from './link.js';
import { mismatchOf } from './mismatch.js';
import { post, Shift } from './shift.js';

export interface VolunteerSettings {
  address: Address;
  root: string;
  threads: number;
  signal: AbortSignal;
  tell: (message: string) => void;
}

/** How long a worker that is told to stop waits for its last answers to go out. */
const FAREWELL_MS = 2000;

/** A worker's whole life: it serves one run after another, and outlasts outages of Redis. */
export class Volunteer {
  private readonly name = `${hostname()}/${process.pid}`;
  /** The reason last given, by run. */
  private readonly refusals = new Map<string, string>();

  constructor(private readonly settings: VolunteerSettings) {}

  async serve(): Promise<void> {
    const { address, signal, tell } = this.settings;
    let isNews = true;
    do {
      const link = new Link(address);
      let farewell: NodeJS.Timeout | undefined;
      const hurry = (): void => void (farewell = setTimeout(() => link.break(), FAREWELL_MS));
      signal.addEventListener('abort', hurry);
      if (await link.isUp()) {
        tell(`waiting for runs at ${address.label}`);
        await link.guard(this.serveRuns(link));
        isNews = true;
      }
      if (isNews && !signal.aborted) tell(`${link.trouble}; trying again`);
      isNews = false;
      signal.removeEventListener('abort', hurry);
      clearTimeout(farewell);
      link.break();
    } while (await nextBeat(signal));
  }

  private async serveRuns(link: Link): Promise<void> {
    const { root, threads, signal, tell } = this.settings;
    do {
      const run = await this.neediest(link, await liveRuns(link.control));
      if (!run) continue;
      // New threads for each run, since the files of a user's own task may have changed.
      const shift = new Shift(link, run.keys, new ThreadPool(threads, root));
      try {
        await shift.begin(this.name);
        tell(`joined a run as ${this.name}`);
        while ((await nextBeat(signal)) && (await this.shouldStay(link, shift)));
      } finally {
        await shift.end();
      }
      tell('left the run');
    } while (await nextBeat(signal));
  }

  private async shouldStay(link: Link, shift: Shift): Promise<boolean> {
    const runs = await liveRuns(link.control);
    const workers = runs.find(({ keys }) => keys.run === shift.keys.run)?.pulse.workers;
    if (!workers || !(await shift.renew())) return false;
    // Runs share the workers evenly. Only the newest worker moves, so that they do not all rush across.
    if (workers.at(-1) !== shift.id) return true;
    const shortHanded = runs.filter(({ pulse }) => pulse.workers.length < workers.length - 1);
    return !(await this.neediest(link, shortHanded));
  }

  /** Of the runs that this worker may serve, the one with the fewest workers. Each of the others is told why not. */
  private async neediest(link: Link, runs: Listing[]): Promise<Listing | undefined> {
    for (const run of runs.toSorted(
      (left, right) => left.pulse.workers.length - right.pulse.workers.length,
    )) {
      const reason = mismatchOf(run.pulse, this.settings.root);
      if (reason === undefined) return run;
      if (this.refusals.get(run.keys.run) === reason) continue;
      this.refusals.set(run.keys.run, reason);
      this.settings.tell(`cannot join a run: ${reason}`);
      await post(link, run.keys, { from: randomUUID(), news: { kind: 'refuse', name: this.name, reason } });
    }
    return undefined;
  }
}
