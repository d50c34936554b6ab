import type { Instance } from './instance.js';
import type { ProofNotes } from './proof.js';

export interface Notes {
  /** No answer has a smaller largest row sum. */
  lowerBound: number;
  /** The result of one greedy pass, which stands in for a missing zero_limit. */
  greedy: number;
  /** By search method: a factor on its share of the time, which rises when it improves the answer. */
  merit: Record<string, number>;
  /** Only for a narrow matrix. */
  proof?: ProofNotes;
}

export function mergeNotes(_: Instance, known: Notes, found: Notes): Notes {
  return {
    ...found,
    lowerBound: Math.max(known.lowerBound, found.lowerBound),
    merit: { ...known.merit, ...found.merit },
    proof: (found.proof?.steps ?? 0) > (known.proof?.steps ?? 0) ? found.proof : known.proof,
  };
}
