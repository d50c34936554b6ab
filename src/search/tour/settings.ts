export const TOUR_DEFAULTS = {
  /** Larger populations end on better tours, if the budget lets them converge. */
  mostMembers: 300,
  /** How often a random tour passes over the nearest node. More gives tours that differ more and take longer to mend. */
  detourChance: 0.2,
  /** More children for a pair of parents give a better choice, and slower generations. 0 turns edge assembly off. */
  children: 30,
  /** Generations in a row that may change no member. More find the last few gains, slowly. */
  idleGenerations: 3,
  /** Whether a child is chosen by its gain for the entropy that it costs, or by its gain alone. */
  keepsDiversity: true,
  /** Whether a population that is behind time drops its longest members. */
  shrinksPopulation: true,
  /** Whether the result ends with the better parts of the present tour and of the winner. */
  crossesByParts: true,
};

export type TourSettings = typeof TOUR_DEFAULTS;
