import type { Random } from '../../base/random.js';
import type { NumberReader } from '../../base/text/number-reader.js';
import type { Generator } from '../../model/task.js';
import { DisjointSets } from '../disjoint-sets.js';
import { exactTask, linesOf } from '../exact.js';
import { layTracks, longestShortestTrack } from './solver.js';
import { type Network, treeOf } from './tree.js';

const LIMITS = { junctions: 5_000_000, length: 1e9 };

/** The index in `roads` of the first road that closes a cycle, or null. */
function findCycle(roads: Int32Array, junctions: number): number | null {
  const sets = new DisjointSets(junctions + 1);
  for (let at = 0; at < roads.length; at += 3) if (!sets.join(roads[at], roads[at + 1])) return at;
  return null;
}

function readNetwork(reader: NumberReader): Network {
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

/** Each gives a node's parent among the nodes before it. */
const SHAPES: Record<string, (node: number, random: Random) => number> = {
  random: (node, random) => random.below(node),
  deep: (node, random) => node - 1 - random.below(Math.min(node, 4)),
  chain: (node) => node - 1,
  star: () => 0,
};

const generator: Generator<{ junctions: number; tracks: number; longest: number; kind: string }> = {
  options: {
    junctions: { describe: 'Junctions', default: 1000, min: 2, max: LIMITS.junctions },
    tracks: { describe: 'Tracks; at most one for each road', default: 100, min: 1, max: LIMITS.junctions },
    longest: { describe: 'The longest road allowed', default: 10_000, min: 1, max: LIMITS.length },
    kind: { describe: "The tree's shape", default: 'random', choices: Object.keys(SHAPES) },
  },

  generate({ junctions, tracks, longest, kind }, random) {
    const names = random.shuffle(Array.from({ length: junctions }, (_, node) => node + 1));
    const roads = names
      .slice(1)
      .map((name, index) => [names[SHAPES[kind](index + 1, random)], name, random.between(1, longest)]);
    return linesOf([[junctions, Math.min(tracks, roads.length)], ...random.shuffle(roads)]);
  },
};

export const track = exactTask({
  name: 'track',
  generator,
  read: readNetwork,
  solve(network) {
    const tree = treeOf(network);
    const shortest = longestShortestTrack(tree);
    return { answer: BigInt(shortest), plan: () => ({ tracks: layTracks(tree, shortest) }) };
  },
  describe: ({ tracks }) =>
    tracks.map(
      ({ length, junctions }, index) => `track ${index + 1}, length ${length}: ${junctions.join(' ')}`,
    ),
});
