/** What a population needs to know of its members. */
export interface Species<Member> {
  costOf(member: Member): number;
  /** Whether two members differ by no more than `spacing`, a share of the whole. */
  isNear(left: Member, right: Member, spacing: number): boolean;
  /** Copies a member. `retired` is one that has been dropped, whose storage may be reused. */
  copy(member: Member, retired?: Member): Member;
}

/**
 * Good solutions, kept apart: of any two nearer than `spacing`, only the better stays. Shrinking the spacing over a
 * run moves the search from exploring to refining at the pace of its budget, however long that is (Segura and
 * others, "A novel diversity-based replacement strategy for evolutionary algorithms", 2016).
 */
export class Population<Member> {
  /** Best first. */
  readonly members: Member[] = [];
  spacing = 0;

  constructor(
    private readonly species: Species<Member>,
    public capacity: number,
  ) {}

  /** The cost that a newcomer must beat. */
  get bar(): number {
    const { members } = this;
    return members.length < this.capacity ? Infinity : this.species.costOf(members[members.length - 1]);
  }

  /** Takes in a copy of the candidate, unless it is too poor or too near a member that is as good. */
  admit(candidate: Member): boolean {
    const { members, species, spacing } = this;
    const cost = species.costOf(candidate);
    if (cost >= this.bar) return false;
    let rank = 0;
    for (; rank < members.length && species.costOf(members[rank]) <= cost; rank++) {
      if (species.isNear(candidate, members[rank], spacing)) return false;
    }
    let retired: Member | undefined;
    let kept = rank;
    for (let worse = rank; worse < members.length; worse++) {
      if (species.isNear(candidate, members[worse], spacing)) retired = members[worse];
      else members[kept++] = members[worse];
    }
    members.length = kept;
    if (kept >= this.capacity) retired = members.pop();
    members.splice(rank, 0, species.copy(candidate, retired));
    return true;
  }
}
