import type { NumberReader } from '../../base/text/number-reader.js';
import { DisjointSets } from '../disjoint-sets.js';

export const LIMITS = { junctions: 5_000_000, length: 1e9 };

export interface Network {
  trackCount: number;
  /** Two junctions and a length for each road. They form a tree. */
  roads: Int32Array;
}

/** The index in `roads` of the first road that closes a cycle, or null. */
function findCycle(roads: Int32Array, junctions: number): number | null {
  const sets = new DisjointSets(junctions + 1);
  for (let at = 0; at < roads.length; at += 3) if (!sets.join(roads[at], roads[at + 1])) return at;
  return null;
}

export function readNetwork(reader: NumberReader): Network {
  const size = reader.integer('the number of junctions', 1, LIMITS.junctions);
  const trackCount = reader.integer('the number of tracks', 1, Number.MAX_SAFE_INTEGER);
  if (trackCount >= size)
    reader.fail(`this asks for more tracks (${trackCount}) than there are roads (${size - 1})`);

  const fromFirstRoad = reader.fork();
  const roads = new Int32Array(3 * (size - 1));
  for (let at = 0; at < roads.length; at += 3) {
    roads[at] = reader.integer('a junction', 1, size);
    roads[at + 1] = reader.integer('a junction', 1, size);
    roads[at + 2] = reader.integer("a road's length", 1, LIMITS.length);
  }
  // Checking in a separate loop is quicker, as its cache misses overlap. A fault's line is found by reading again.
  const cycle = findCycle(roads, size);
  if (cycle !== null) {
    for (let at = 0; at <= cycle + 1; at++) fromFirstRoad.integer('a junction or a length', 1, LIMITS.length);
    fromFirstRoad.fail(
      `the roads are not a tree: the one from ${roads[cycle]} to ${roads[cycle + 1]} closes a cycle`,
    );
  }
  return { trackCount, roads };
}
