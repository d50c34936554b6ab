// Good answers that a strategy keeps for a test. They lie in its memory, so they outlast the run, and each slice on any
// thread or worker starts with those of all slices that have ended.
import { shortHash } from '../../base/hashes.js';
import type { Random } from '../../base/random.js';
import { isNear, type Landscape } from '../landscape.js';

/** Slices that run side by side each add members, so a saved pool is cut to these limits. The best two always stay. */
const SAVED = { members: 32, characters: 1_000_000, least: 2 };

export interface Member<State> {
  state: State;
  cost: number;
}

/** A pool as it is saved, or what a slice changes in it. */
export interface SavedPool {
  /** Best first. Each state is text. */
  members: Member<string>[];
  /** The hashes of the states that the slice found there and has dropped. */
  dropped?: string[];
}

function byCost(one: Member<unknown>, other: Member<unknown>): number {
  return one.cost - other.cost;
}

export function mergePools(known: SavedPool | undefined, found: SavedPool | undefined): SavedPool {
  const kept = known?.members.filter(({ state }) => !found?.dropped?.includes(shortHash(state))) ?? [];
  const distinct = new Map([...kept, ...(found?.members ?? [])].map((member) => [member.state, member]));
  const members = [...distinct.values()].sort(byCost).slice(0, SAVED.members);
  let room = SAVED.characters;
  return { members: members.filter(({ state }, rank) => (room -= state.length) >= 0 || rank < SAVED.least) };
}

/** One slice's view of a pool. A member's state must not be changed. */
export class Pool<State> {
  /** Best first. */
  readonly members: Member<State>[] = [];
  /** The text of each member that was saved before. */
  private readonly texts = new Map<Member<State>, string>();

  /** Each saved state is judged afresh by `costOf`, and dropped if that gives NaN. */
  constructor(
    private readonly format: Pick<Landscape<State>, 'read' | 'write'>,
    private readonly saved: SavedPool | undefined,
    private readonly capacity: number,
    costOf: (state: State) => number,
  ) {
    for (const { state: text } of saved?.members.slice(0, capacity) ?? []) {
      const state = format.read(text);
      if (state !== undefined) this.texts.set(this.add(state, costOf(state)), text);
    }
  }

  get changes(): SavedPool {
    const { members, texts, format, saved } = this;
    const kept = new Set(members.map((member) => texts.get(member)));
    return {
      members: members.flatMap((one) => (texts.has(one) ? [] : { ...one, state: format.write(one.state) })),
      dropped: saved?.members.flatMap(({ state }) => (kept.has(state) ? [] : shortHash(state))),
    };
  }

  /** The worst member leaves a pool that is over full. Of two that cost the same, that is the older. */
  add(state: State, cost: number): Member<State> {
    const member = { state, cost };
    if (Number.isFinite(cost)) this.members.unshift(member);
    this.members.sort(byCost).splice(this.capacity);
    return member;
  }

  /** Two answers that cost the same are taken for one. */
  twinOf(cost: number): Member<State> | undefined {
    return this.members.find((member) => isNear(member.cost, cost));
  }

  drop(member: Member<State>): void {
    const rank = this.members.indexOf(member);
    if (rank >= 0) this.members.splice(rank, 1);
  }

  clear(): void {
    this.members.length = 0;
  }

  /** Two members, or the only one twice. A `bias` over 1 favours the best as the first. */
  parents(random: Random, bias = 1): [Member<State>, Member<State>] {
    const { members } = this;
    const first = Math.floor(random.fraction() ** bias * members.length);
    return [members[first], members[(first + 1 + random.below(members.length - 1)) % members.length]];
  }
}
