import type { Instance } from './instance.js';

export interface Notes {
  /** Proved. */
  lowerBound: number;
  /** The result of one greedy pass, which stands in for a missing zero_limit. */
  greedy: number;
  /** How well each search method has paid lately, by name. */
  merit: Record<string, number>;
}

export function mergeNotes(_: Instance, known: Notes, found: Notes): Notes {
  return {
    ...found,
    lowerBound: Math.max(known.lowerBound, found.lowerBound),
    merit: { ...known.merit, ...found.merit },
  };
}
