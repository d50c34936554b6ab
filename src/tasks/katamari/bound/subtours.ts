import {
  components,
  type Cut,
  isWhole,
  LEAST_VIOLATION,
  shrink,
  smallerSide,
  type Support,
} from './support.js';

/** Sets whose outgoing uses sum to under 2, from the phases of Stoer and Wagner's minimum cut. O(groups^3). */
function violatedSets({ groups, edges }: Support): number[][] {
  const members = groups.map((_, group) => [group]);
  const useBetween = groups.map(() => new Float64Array(groups.length));
  for (const { from, to, use } of edges) useBetween[from][to] = useBetween[to][from] = use;
  const violated: number[][] = [];
  const unmerged = [...groups.keys()];
  while (unmerged.length > 1) {
    // Maximum adjacency order: each group is the one with the most use on its edges to those before it.
    const adjacency = new Float64Array(groups.length);
    for (let done = 1; done < unmerged.length; done++) {
      let most = done;
      for (let index = done; index < unmerged.length; index++) {
        adjacency[unmerged[index]] += useBetween[unmerged[done - 1]][unmerged[index]];
        if (adjacency[unmerged[index]] > adjacency[unmerged[most]]) most = index;
      }
      [unmerged[done], unmerged[most]] = [unmerged[most], unmerged[done]];
    }
    const [nextToLast, last] = unmerged.slice(-2);
    unmerged.pop();
    if (adjacency[last] < 2 - LEAST_VIOLATION) violated.push(members[last]);
    members[nextToLast] = [...members[nextToLast], ...members[last]];
    for (const other of unmerged)
      useBetween[other][nextToLast] = useBetween[nextToLast][other] += useBetween[last][other];
  }
  return violated;
}

/** Violated subtour cuts. Finds one whenever there is one. */
export function subtourCuts(support: Support): Cut[] {
  // Shrinking loses no violation: a violated set stays so when it takes in a node joined to it by a whole edge.
  const shrunk = shrink(support, support.edges.filter(isWhole));
  const pieces = components(shrunk.groups.length, shrunk.edges);
  const sets = (pieces.length > 1 ? pieces : violatedSets(shrunk)).map((members) =>
    smallerSide(shrunk, members),
  );
  return sets.map((set) => ({ sets: [set], most: set.length - 1 }));
}
