import type { Effort } from '../../../base/budget.js';
import type { Cooling } from '../../anneal.js';
import { added, addedByKey, rounded } from '../figures.js';
import { joinedMemories, type MergeMemory } from '../merge/merge.js';
import { mergePools, type SavedPool } from '../pool.js';
import { creditAfter } from './breeding.js';
import type { Profile } from './profile.js';
import type { Schedule } from './schedule.js';

/** The trend is fitted to this many restarts. More tells noise from length better, but keeps old, short ones. */
const KEPT_RESTARTS = 16;

/** A restart starts from a fresh state, a child from two crossed results, and the others from the best. A descent only goes downhill. */
export type CoolingKind = 'descent' | 'reheat' | 'restart' | 'child';

export interface UnfinishedCooling {
  kind: CoolingKind;
  /** The stages still to come. */
  schedule: Schedule;
  /** The temperatures at which it spends most of its time. */
  range: Cooling;
  startCost: number;
  /** Its result is for the pool. */
  isBred?: boolean;
  /** Of a child: the cost that it must beat. */
  rivalCost?: number;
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

/** What annealing has learnt about a test. A slice's own memory holds only what it adds. */
export interface Memory {
  profile: Profile;
  /** The latest few, oldest first. */
  restarts: RestartResult[];
  /** How many coolings of each kind have ended, and what they took together. */
  counts: Record<'reheat' | 'restart', number>;
  spent: Effort;
  lastKind?: CoolingKind;
  /** What descents have taken, which is not in `spent`; what the last gained; and whether they are over. */
  descended?: Effort;
  lastGain?: number;
  hasSettled?: boolean;
  /** The temperature at which the next reheat starts. */
  reheatTo?: number;
  /** The range of the last cooling begun, and how many of its length the search had room for. */
  latest?: Cooling & { count: number };
  /** The results of restarts and children, and how many more children are due. */
  pool?: SavedPool;
  credit?: number;
  /** Of a task whose own move allows merging by parts. */
  merged?: MergeMemory;
  /** The paused cooling of each lane (see `SearchContext.lane`); null once it has ended. */
  paused: Record<number, Paused | null>;
}

/** Either may lack fields: a slice gives only what it adds, and an older release kept fewer. */
export function mergeMemories(known: Partial<Memory>, found: Partial<Memory> = {}): Memory {
  const { counts = { reheat: 0, restart: 0 }, spent = { steps: 0, seconds: 0 }, restarts = [] } = known;
  return {
    profile: addedByKey(known.profile, found.profile),
    restarts: restarts.concat(found.restarts ?? []).slice(-KEPT_RESTARTS),
    counts: added(counts, found.counts),
    spent: added(spent, found.spent),
    lastKind: found.lastKind ?? known.lastKind,
    descended: found.descended ? added(known.descended, found.descended) : known.descended,
    lastGain: found.lastGain ?? known.lastGain,
    hasSettled: found.hasSettled ?? known.hasSettled,
    reheatTo: found.reheatTo ?? known.reheatTo,
    latest: found.latest ?? known.latest,
    pool: found.pool ? mergePools(known.pool, found.pool) : known.pool,
    credit: found.credit === undefined ? known.credit : creditAfter(known.credit, found.credit),
    merged: found.merged ? joinedMemories(known.merged, found.merged) : known.merged,
    paused: { ...known.paused, ...found.paused },
  };
}

export function pausedLanes({ paused = {} }: Partial<Memory>): number[] {
  return Object.entries(paused).flatMap(([lane, cooling]) => (cooling ? [Number(lane)] : []));
}

/** The temperatures that have been fitted, and the counts of coolings, for the report. */
export function fittedIn(memory: Partial<Memory>): Record<string, number> {
  const { latest, counts } = mergeMemories(memory);
  if (!latest) return {};
  return {
    hot: rounded(latest.hot),
    cold: rounded(latest.cold),
    restarts: latest.count,
    restarted: counts.restart,
    reheated: counts.reheat,
    paused: pausedLanes(memory).length,
  };
}
