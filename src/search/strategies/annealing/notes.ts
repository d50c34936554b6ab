import type { Effort } from '../../../base/budget.js';
import type { Cooling } from '../../anneal.js';
import type { Tally } from '../../landscape.js';
import type { Profile } from './profile.js';
import type { Schedule } from './schedule.js';

/**
 * How many restarts the trend is fitted to. More tells noise from the effect of length better, but keeps old
 * restarts that were much shorter.
 */
const KEPT_RESTARTS = 16;

/** A reheat starts from the best state, and a restart from a fresh one. */
export type CoolingKind = 'reheat' | 'restart';

export interface UnfinishedCooling {
  kind: CoolingKind;
  /** The stages still to come. */
  schedule: Schedule;
  /** The temperatures at which it spends most of its time. */
  range: Cooling;
  startCost: number;
  spent: Effort;
}

/** A cooling that waits for a later slice, perhaps in a later run. */
interface Paused {
  course: UnfinishedCooling;
  state: string;
  left: Effort;
}

export interface RestartResult {
  steps: number;
  startCost: number;
  cost: number;
}

/** What has been learnt about a test. A slice's own notes hold only what it adds. */
export interface Notes {
  moves: Record<string, Tally>;
  profile: Profile;
  /** The latest few, oldest first. */
  restarts: RestartResult[];
  /** How many coolings of each kind have ended, and what they took together. */
  counts: Record<CoolingKind, number>;
  spent: Effort;
  lastKind?: CoolingKind;
  /** The temperature at which the next reheat starts. */
  reheatTo?: number;
  /** The range of the last cooling begun, and how many of its length the search had room for. */
  latest?: Cooling & { count: number };
  /** The paused cooling of each lane (see `SearchContext.lane`); null once it has ended. */
  paused: Record<number, Paused | null>;
}

export function emptyNotes(): Notes {
  const counts = { reheat: 0, restart: 0 };
  return { moves: {}, profile: {}, restarts: [], counts, spent: { steps: 0, seconds: 0 }, paused: {} };
}

/** Adds figures of the same name. */
export function added<Figures extends object>(one: Figures | undefined, other: Figures): Figures {
  const sums = new Map<string, number>(Object.entries(one ?? {}));
  for (const [name, figure] of Object.entries(other))
    sums.set(name, (sums.get(name) ?? 0) + (figure as number));
  return Object.fromEntries(sums) as Figures;
}

function addedByKey<Figures extends object>(
  one: Record<string, Figures>,
  other: Record<string, Figures>,
): Record<string, Figures> {
  const sums = new Map(Object.entries(one));
  for (const [key, figures] of Object.entries(other)) sums.set(key, added(sums.get(key), figures));
  return Object.fromEntries(sums);
}

/** Notes that an older release saved may lack some fields. */
export function withDefaults(notes: Partial<Notes> | null | undefined): Notes {
  return { ...emptyNotes(), ...notes };
}

export function mergeNotes(known: Notes, found: Notes): Notes {
  return {
    moves: addedByKey(known.moves, found.moves),
    profile: addedByKey(known.profile, found.profile),
    restarts: [...known.restarts, ...found.restarts].slice(-KEPT_RESTARTS),
    counts: added(known.counts, found.counts),
    spent: added(known.spent, found.spent),
    lastKind: found.lastKind ?? known.lastKind,
    reheatTo: found.reheatTo ?? known.reheatTo,
    latest: found.latest ?? known.latest,
    paused: { ...known.paused, ...found.paused },
  };
}

export function pausedLanes({ paused }: Notes): number[] {
  return Object.keys(paused)
    .map(Number)
    .filter((lane) => paused[lane]);
}
