const NONE = -1;

/** A rooted tree on the nodes 0 to `root`, in which a subtree moves in constant time. */
export class PathTree {
  readonly parent: Int32Array;
  /** Filled by `listSubtree`. */
  readonly listed: Int32Array;
  private readonly firstChild: Int32Array;
  private readonly nextSibling: Int32Array;
  private readonly previousSibling: Int32Array;

  /** At first every node is a child of the root. */
  constructor(private readonly root: number) {
    this.parent = new Int32Array(root + 1).fill(NONE);
    this.listed = new Int32Array(root + 1);
    this.firstChild = new Int32Array(root + 1).fill(NONE);
    this.nextSibling = new Int32Array(root + 1).fill(NONE);
    this.previousSibling = new Int32Array(root + 1).fill(NONE);
    for (let node = 0; node < root; node++) this.attach(node, root);
  }

  move(node: number, newParent: number): void {
    const next = this.nextSibling[node];
    const previous = this.previousSibling[node];
    if (next !== NONE) this.previousSibling[next] = previous;
    if (previous === NONE) this.firstChild[this.parent[node]] = next;
    else this.nextSibling[previous] = next;
    this.attach(node, newParent);
  }

  isInSubtree(node: number, top: number): boolean {
    let at = node;
    while (at !== top && at !== this.root) at = this.parent[at];
    return at === top;
  }

  /** Lists a subtree's nodes, parents before children, and returns how many there are. */
  listSubtree(top: number): number {
    const { listed, firstChild, nextSibling } = this;
    let count = 1;
    listed[0] = top;
    for (let index = 0; index < count; index++) {
      for (let child = firstChild[listed[index]]; child !== NONE; child = nextSibling[child])
        listed[count++] = child;
    }
    return count;
  }

  private attach(node: number, parent: number): void {
    const next = this.firstChild[parent];
    this.parent[node] = parent;
    this.nextSibling[node] = next;
    this.previousSibling[node] = NONE;
    if (next !== NONE) this.previousSibling[next] = node;
    this.firstChild[parent] = node;
  }
}
