import { reasonOf } from '../base/errors.js';
import type { Assessment } from '../model/scoring.js';

const FIGURES = ['score', 'maxScore', 'bound', 'ratio'] as const;
const UNKNOWN: Assessment = { isOptimal: false, bound: null, score: null, maxScore: null, reference: null };

/** A user's formula may throw or give NaN, which would spread to every total. Such a figure counts as unknown. */
export function safeAssessment(assess: () => Assessment, onProblem: (problem: string) => void): Assessment {
  try {
    let assessment = assess();
    for (const figure of FIGURES) {
      const value = assessment[figure];
      if (typeof value !== 'number' || Number.isFinite(value)) continue;
      onProblem(`its ${figure} comes out as ${value}`);
      assessment = { ...assessment, [figure]: null };
    }
    return assessment;
  } catch (error) {
    onProblem(reasonOf(error));
    return UNKNOWN;
  }
}
