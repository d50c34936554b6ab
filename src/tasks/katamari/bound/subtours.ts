import {
  components,
  type Cut,
  isWhole,
  LEAST_VIOLATION,
  shrink,
  smallerSide,
  type Support,
} from './support.js';

/** The sets of groups left by less than 2, among the phase cuts of Stoer and Wagner's minimum cut. O(groups^3). */
function looselyTiedSets({ groups, edges }: Support): number[][] {
  const members = groups.map((_, group) => [group]);
  const ties = groups.map(() => new Float64Array(groups.length));
  for (const { from, to, use } of edges) ties[from][to] = ties[to][from] = use;
  const loose: number[][] = [];
  const living = [...groups.keys()];
  while (living.length > 1) {
    // Orders the living groups so that each is the one most tied to those before it.
    const pull = new Float64Array(groups.length);
    for (let done = 1; done < living.length; done++) {
      let most = done;
      for (let index = done; index < living.length; index++) {
        pull[living[index]] += ties[living[done - 1]][living[index]];
        if (pull[living[index]] > pull[living[most]]) most = index;
      }
      [living[done], living[most]] = [living[most], living[done]];
    }
    const [keeper, last] = living.slice(-2);
    living.pop();
    if (pull[last] < 2 - LEAST_VIOLATION) loose.push(members[last]);
    members[keeper] = [...members[keeper], ...members[last]];
    for (const other of living) ties[other][keeper] = ties[keeper][other] += ties[last][other];
  }
  return loose;
}

/** Violated subtour cuts. Finds one whenever there is one. */
export function subtourCuts(support: Support): Cut[] {
  // A loose set stays loose when it takes in a node that is tied to it by a whole edge.
  const shrunk = shrink(support, support.edges.filter(isWhole));
  const pieces = components(shrunk.groups.length, shrunk.edges);
  const sets = (pieces.length > 1 ? pieces : looselyTiedSets(shrunk)).map((members) =>
    smallerSide(shrunk, members),
  );
  return sets.map((set) => ({ sets: [set], most: set.length - 1 }));
}
