import type { Random } from '../../base/random.js';
import type { Generator } from '../../model/task.js';
import { linesOf } from '../generating.js';
import { LIMITS } from './roads.js';

/** Each gives a node's parent among the nodes before it. */
const SHAPES: Record<string, (node: number, random: Random) => number> = {
  random: (node, random) => random.below(node),
  deep: (node, random) => node - 1 - random.below(Math.min(node, 4)),
  chain: (node) => node - 1,
  star: () => 0,
};

export const generator: Generator<{ junctions: number; tracks: number; longest: number; kind: string }> = {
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
