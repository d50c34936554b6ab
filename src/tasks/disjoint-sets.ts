/** Union-find over the numbers from 0, with path halving. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = new Int32Array(count);
    this.separateAll();
  }

  separateAll(): void {
    const { parent } = this;
    for (let member = 0; member < parent.length; member++) parent[member] = member;
  }

  rootOf(member: number): number {
    const { parent } = this;
    let at = member;
    for (; parent[at] !== at; at = parent[at]) parent[at] = parent[parent[at]];
    return at;
  }

  /** Puts the set of `member` under the root of `other`. Returns whether they were apart. */
  join(member: number, other: number): boolean {
    const root = this.rootOf(member);
    this.parent[root] = this.rootOf(other);
    return this.parent[root] !== root;
  }
}
