import type { ListCost } from '../../shapes/lists/list-editor.js';
import type { LinkCost } from '../../terms/walk/links.js';

/** With more items the table would take over 130 MB, so each link is worked out whenever it is wanted. */
const MOST_TABLED = 4096;

/** What each link between two items costs. Either may be -1, for the end of a list. */
export class LinkTable {
  /** 0 until it is first wanted. */
  private readonly known: Float64Array;
  private readonly width: number;

  constructor(
    private readonly cost: LinkCost,
    size: number,
  ) {
    this.width = size <= MOST_TABLED ? size + 1 : 0;
    this.known = new Float64Array(this.width ** 2);
  }

  between(from: number, to: number): number {
    const { known, width } = this;
    if (width === 0) return this.cost(from, to);
    const at = (from + 1) * width + to + 1;
    if (known[at] === 0) known[at] = this.cost(from, to);
    return known[at];
  }

  /** What the links would add if an item were put in at a place. */
  detour(item: number, list: number[], place: number): number {
    const before = place > 0 ? list[place - 1] : -1;
    const after = place < list.length ? list[place] : -1;
    return this.between(before, item) + this.between(item, after) - this.between(before, after);
  }
}

/** A link is what its second item adds to a list of only its first. If a list's cost is a sum over links, these give it. */
export function linksIn(cost: ListCost, sign: number): LinkCost {
  return (from, to) => {
    const head = from < 0 ? [] : [from];
    return to < 0 ? 0 : sign * (cost([...head, to], 0) - cost(head, 0));
  };
}
