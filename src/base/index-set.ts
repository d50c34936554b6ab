import type { Random } from './random.js';

const ABSENT = -1;

/** A set of the whole numbers under a limit, with constant-time insertion, removal and random choice. */
export class IndexSet {
  /** The first `size` entries are the members. */
  readonly members: Int32Array;
  size = 0;
  private readonly place: Int32Array;

  constructor(limit: number) {
    this.members = new Int32Array(limit);
    this.place = new Int32Array(limit).fill(ABSENT);
  }

  has(index: number): boolean {
    return this.place[index] !== ABSENT;
  }

  add(index: number): void {
    if (this.has(index)) return;
    this.place[index] = this.size;
    this.members[this.size++] = index;
  }

  delete(index: number): void {
    if (!this.has(index)) return;
    const last = this.members[--this.size];
    this.members[this.place[index]] = last;
    this.place[last] = this.place[index];
    this.place[index] = ABSENT;
  }

  set(index: number, isMember: boolean): void {
    if (isMember) this.add(index);
    else this.delete(index);
  }

  clear(): void {
    while (this.size > 0) this.place[this.members[--this.size]] = ABSENT;
  }

  /** The set must not be empty. */
  pick(random: Random): number {
    return this.members[random.below(this.size)];
  }
}
