/** A segment tree: it combines a row of values into one, and a change to any of them takes logarithmic time. */
export class FoldTree<Value> {
  /** Node 1 is the root, node n has the children 2n and 2n + 1, and the later half are the leaves. */
  private nodes: Value[];

  constructor(
    private readonly empty: Value,
    private readonly combine: (one: Value, other: Value) => Value,
  ) {
    this.nodes = [empty, empty];
  }

  get total(): Value {
    return this.nodes[1];
  }

  set(place: number, value: Value): void {
    while (place >= this.width) this.widen();
    const leaf = this.width + place;
    this.nodes[leaf] = value;
    for (let node = leaf >> 1; node > 0; node >>= 1) this.refresh(node);
  }

  /**
   * Where `combine` picks one of two: its pick of the values that are wanted. Whatever ranks behind a value that
   * `endsSearch` is passed over.
   */
  pick(isWanted: (value: Value) => boolean, endsSearch: (value: Value) => boolean, node = 1): Value {
    const value = this.nodes[node];
    if (endsSearch(value)) return this.empty;
    if (isWanted(value)) return value;
    if (node >= this.width) return this.empty;
    return this.combine(
      this.pick(isWanted, endsSearch, 2 * node),
      this.pick(isWanted, endsSearch, 2 * node + 1),
    );
  }

  private get width(): number {
    return this.nodes.length / 2;
  }

  private refresh(node: number): void {
    this.nodes[node] = this.combine(this.nodes[2 * node], this.nodes[2 * node + 1]);
  }

  private widen(): void {
    const leaves = this.nodes.slice(this.width);
    const blanks = leaves.map(() => this.empty);
    this.nodes = [...blanks, ...blanks, ...leaves, ...blanks];
    for (let node = this.width - 1; node > 0; node--) this.refresh(node);
  }
}
