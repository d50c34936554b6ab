import { exactTask } from '../exact.js';
import { generator } from './generate.js';
import { readNetwork } from './roads.js';
import { layTracks, longestShortestTrack } from './solver.js';
import { treeOf } from './tree.js';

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
