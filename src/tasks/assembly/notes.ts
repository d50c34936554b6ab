import type { Instance } from './instance.js';
import type { ProofNotes } from './proof.js';

export interface Notes {
  /** Proved. */
  lowerBound: number;
  /** The result of one greedy pass, which stands in for a missing zero_limit. */
  greedy: number;
  /** How well each search method has paid lately, by name. */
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
