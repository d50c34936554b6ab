/** Over all its sets, a tour has at most `most` edges with both ends in one set. */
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

export const NEGLIGIBLE = 1e-6;
const LEAST_VIOLATION = 1e-4;
/** Edges this near to 0 or 1 are taken as whole when looking for a blossom's handle. */
const HANDLE_MARGINS = [NEGLIGIBLE, 0.1, 0.2, 0.3, 0.4];

function components(nodeCount: number, edges: UsedEdge[]): number[][] {
  const groupOf = Array.from({ length: nodeCount }, (_, node) => [node]);
  for (const { from, to } of edges) {
    const [small, large] = [groupOf[from], groupOf[to]].sort((left, right) => left.length - right.length);
    if (small === large) continue;
    for (const node of small) (groupOf[node] = large).push(node);
  }
  return [...new Set(groupOf)];
}

/** A set and its complement give the same cut, and the smaller makes the shorter row. */
function smallerSide(nodeCount: number, set: number[]): number[] {
  if (2 * set.length <= nodeCount) return set.toSorted((left, right) => left - right);
  const inside = new Set(set);
  return Array.from({ length: nodeCount }, (_, node) => node).filter((node) => !inside.has(node));
}

/** The sets left by less than 2, among the phase cuts of Stoer and Wagner's minimum cut. O(groups^3). */
function looselyTiedSets(groups: number[][], edges: UsedEdge[]): number[][] {
  const groupOf = new Map(groups.flatMap((group, index) => group.map((node) => [node, index])));
  const ties = groups.map(() => new Float64Array(groups.length));
  for (const { from, to, use } of edges) {
    const [left, right] = [groupOf.get(from) ?? 0, groupOf.get(to) ?? 0];
    if (left !== right) ties[left][right] = ties[right][left] += use;
  }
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
    if (pull[last] < 2 - LEAST_VIOLATION) loose.push(groups[last]);
    groups[keeper] = [...groups[keeper], ...groups[last]];
    for (const other of living) ties[other][keeper] = ties[keeper][other] += ties[last][other];
  }
  return loose;
}

/** Violated subtour cuts. Finds one whenever there is one. */
export function subtourCuts(nodeCount: number, edges: UsedEdge[]): Cut[] {
  let sets = components(nodeCount, edges);
  if (sets.length === 1) {
    // A loose set stays loose when it takes in a node that is tied to it by a whole edge.
    const whole = edges.filter(({ use }) => use > 1 - NEGLIGIBLE);
    sets = looselyTiedSets(components(nodeCount, whole), edges);
  }
  return sets.map((set) => smallerSide(nodeCount, set)).map((set) => ({ sets: [set], most: set.length - 1 }));
}

/** The tightest blossom on a handle has an odd number of teeth: the edges out of it that are used most. */
function blossomOn(handle: number[], nodeCount: number, edges: UsedEdge[]): Cut[] {
  const inside = new Set(handle);
  const leaving = edges
    .filter(({ from, to }) => inside.has(from) !== inside.has(to))
    .sort((a, b) => b.use - a.use);
  const slackWith = (toothCount: number): number =>
    leaving.reduce((sum, { use }, index) => sum + (index < toothCount ? 1 - use : use), -1);
  const heavy = leaving.filter(({ use }) => use > 0.5).length;
  const toothCount = [heavy - 1, heavy, heavy + 1].find(
    (count) =>
      count % 2 === 1 && count >= 3 && count <= leaving.length && slackWith(count) < -LEAST_VIOLATION,
  );
  if (toothCount === undefined) return [];
  const side = smallerSide(nodeCount, handle);
  const teeth = leaving.slice(0, toothCount).map(({ from, to }) => [from, to]);
  return [{ sets: [side, ...teeth], most: side.length + (toothCount - 1) / 2 }];
}

/** Violated blossom cuts (Edmonds) whose handles are components of the fractional edges. A heuristic. */
export function blossomCuts(nodeCount: number, edges: UsedEdge[]): Cut[] {
  return HANDLE_MARGINS.flatMap((margin) => {
    const fractional = edges.filter(({ use }) => use > margin && use < 1 - margin);
    const handles = components(nodeCount, fractional).filter((handle) => handle.length >= 3);
    return handles.flatMap((handle) => blossomOn(handle, nodeCount, edges));
  });
}
