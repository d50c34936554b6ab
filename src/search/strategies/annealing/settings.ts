import { WALK_SETTINGS } from '../../walk/settings.js';

/** Annealing's defaults. `npm run bench -- search --set NAME=VALUE` measures another value beside them. */
export const SETTINGS = {
  ...WALK_SETTINGS,
  /** Coolings linger where earlier ones saw choices freeze. Off, they spread evenly over a sampled range. */
  fitsRange: true,
  /** The best state is reheated where restarts cannot catch up. Off, every cooling is a restart. */
  reheats: true,
  /** Annealing begins with descents, while those gain fast. */
  descends: true,
  /** Where several restarts share the time, their results are crossed. */
  crosses: true,
  /** Several coolings share the time where luck outweighs length. Off, one long cooling has it. */
  choosesCount: true,

  /** The hottest estimate accepts this share of uphill moves. More is surer to melt a state, but takes longer. */
  hotAcceptance: 0.45,
  /** A first reheat starts where uphill moves lose this share of what downhill ones gain. More is hotter. */
  warmLoss: 0.2,
  /** The range starts at the hottest band with this share of the greatest need. Less is hotter: safer, but slower. */
  nearPeak: 0.55,
  /** The range ends, at the latest, when this share of its fall in cost is left. Less ends colder, and is slower. */
  negligibleFall: 0.008,
  /** How many times hotter and colder than its range a cooling goes. More mends a wrong fit sooner, but takes time. */
  margin: { hotter: 6, colder: 6 },
  /** Outside the range, a band gets this share of its inner neighbour's time. More measures it, at the range's cost. */
  fade: { hotter: 0.25, colder: 0.5 },
  /** The share of the time that is spread evenly over all bands. More measures them better, for a worse result. */
  evenShare: { calibration: 0.6, otherwise: 0.04 },

  /** Coolings double until the time left is at most this many times what they took. More leaves less to learn from. */
  mostGrowth: 16,
  /** Restarts go on only if the last one got this share of the way from its first cost to the best cost. */
  leastRecovery: 0.5,
  /** Between restarts, the best state is reheated for this share of a restart's length, which that shortens. */
  reheatShare: 0.25,
  /** After a restart finds a new best state, a reheat starts this far through its range. Less loses more of it. */
  reheatProgress: 0.3,
  /** Scales the next reheat's temperature. One that ended at the same cost was too cold to get away; worse, too hot. */
  reheatFactor: { same: 1.6, better: 1.25, worse: 0.7 },
  /** The share of a slice that cools a paused state quickly, so that a long cooling gives answers on the way. */
  previewShare: 0.02,
};

export type Settings = typeof SETTINGS;
