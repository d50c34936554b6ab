/** The defaults of any strategy's walk. */
export const WALK_SETTINGS = {
  /** A move tries each of its choices once in a round. Off, it draws them at random. */
  sweeps: true,
  /** A refused choice that rose far is skipped for some rounds. */
  waits: true,
  /** A long walk has a loop of its own for each move. */
  compiles: true,
  /** The moves' shares of the effort follow what they earn. Off, they follow only their weights and costs. */
  followsGains: true,
  /** A move that earns nothing keeps this much of its share. More lets it open the way for others, but wastes time. */
  leastMerit: 0.1,
};

export type WalkSettings = typeof WALK_SETTINGS;
