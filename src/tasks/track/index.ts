import { exactTask } from '../exact.js';
import { generator } from './generate.js';
import { layTracks, longestShortestTrack } from './solver.js';
import { readTree } from './tree.js';

export const track = exactTask({
  name: 'track',
  generator,
  read: readTree,
  solve(tree) {
    const shortest = longestShortestTrack(tree);
    return { answer: BigInt(shortest), plan: () => ({ tracks: layTracks(tree, shortest) }) };
  },
  describe: ({ tracks }) =>
    tracks.map(
      ({ length, junctions }, index) => `track ${index + 1}, length ${length}: ${junctions.join(' ')}`,
    ),
});
