export interface Edge {
  from: number;
  to: number;
  cost: number;
}

/** An inequality that every tour keeps: the numbers of its edges within each of the sets sum to at most `most`. */
export interface Cut {
  sets: number[][];
  most: number;
}

/** An edge, with how much of it a relaxed tour uses. */
export interface UsedEdge {
  from: number;
  to: number;
  use: number;
}

/** The edges that a relaxed tour uses, between groups of nodes. The uses of a group's edges sum to 2 or more. */
export interface Support {
  groups: number[][];
  edges: UsedEdge[];
}

export const NEGLIGIBLE = 1e-6;
export const LEAST_VIOLATION = 1e-3;

export function isWhole({ use }: UsedEdge): boolean {
  return use > 1 - NEGLIGIBLE;
}

/** The connected components. Edges are added in order, and `onJoin` is told of each component that one forms. */
export function components<Link extends { from: number; to: number }>(
  count: number,
  edges: Link[],
  onJoin?: (component: number[], edge: Link) => void,
): number[][] {
  const componentOf = Array.from({ length: count }, (_, member) => [member]);
  for (const edge of edges) {
    const [small, large] = [componentOf[edge.from], componentOf[edge.to]].sort(
      (left, right) => left.length - right.length,
    );
    if (small === large) continue;
    for (const member of small) (componentOf[member] = large).push(member);
    onJoin?.(large, edge);
  }
  return [...new Set(componentOf)];
}

/** Merges the groups at the ends of the given edges. */
export function shrink({ groups, edges }: Support, along: UsedEdge[]): Support {
  const merged = components(groups.length, along);
  const indexOf = new Int32Array(groups.length);
  merged.forEach((members, index) => {
    for (const member of members) indexOf[member] = index;
  });
  const between = new Map<number, UsedEdge>();
  for (const edge of edges) {
    const from = Math.min(indexOf[edge.from], indexOf[edge.to]);
    const to = Math.max(indexOf[edge.from], indexOf[edge.to]);
    const key = from * merged.length + to;
    if (from !== to) between.set(key, { from, to, use: edge.use + (between.get(key)?.use ?? 0) });
  }
  return {
    groups: merged.map((members) => members.flatMap((member) => groups[member])),
    edges: [...between.values()],
  };
}

/** The nodes of some groups or, if they are fewer, of all the others: both have the same edges leaving. */
export function smallerSide({ groups }: Support, members: number[]): number[] {
  const inside = new Set(members);
  const sides = [true, false].map((side) => groups.filter((_, group) => inside.has(group) === side).flat());
  return sides[sides[0].length <= sides[1].length ? 0 : 1].sort((left, right) => left - right);
}
