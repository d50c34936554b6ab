import type { Assessment, Objective, Reference } from '../../model/scoring.js';
import type { Instance } from './instance.js';
import { isSameTime, type Notes } from './notes.js';

const MAX_SCORE = 20;
/** The organisers' figure may be printed to fewer digits than a double holds. */
const OFFICIAL_PRECISION = 1e-10;

/** The official formula. */
export function pointsFor(time: number, tOpt: number): number {
  if (tOpt === 0) return MAX_SCORE;
  return MAX_SCORE * Math.min(Math.max((4 * tOpt - time) / (3 * tOpt), 0), 1);
}

export function assess(
  { officialTOpt }: Instance,
  objective: Objective | null,
  notes: Notes | null,
): Assessment {
  const time = objective === null ? Infinity : Number(objective);
  const pointsBy = (tOpt: number): number => (objective === null ? 0 : pointsFor(time, tOpt));
  const measuredBy = (tOpt: number): Pick<Assessment, 'score' | 'referenceValue' | 'ratio'> => ({
    score: pointsBy(tOpt),
    referenceValue: tOpt,
    ratio: objective === null || tOpt === 0 ? null : time / tOpt,
  });
  const standing = (tOptBound: number): Pick<Assessment, 'bound' | 'isOptimal' | 'maxScore'> => {
    const bound = notes?.optimum ?? tOptBound;
    return { bound: Math.min(bound, time), isOptimal: isSameTime(time, bound), maxScore: MAX_SCORE };
  };

  if (officialTOpt !== null) {
    const tOpt = officialTOpt;
    const error = (time - tOpt) / Math.max(tOpt, 1);
    const reference = { kind: 'official', tOpt } as const;
    // A route that beats the official figure shows it to be no bound.
    const bound = error < -OFFICIAL_PRECISION ? 0 : error > OFFICIAL_PRECISION ? tOpt : time;
    return { ...standing(bound), ...measuredBy(tOpt), reference };
  }
  if (!notes?.tOpt) {
    const score = objective === null ? 0 : null;
    return { isOptimal: false, bound: null, score, maxScore: MAX_SCORE, reference: null };
  }
  // A valid route is a path too.
  const tOpt = Math.min(notes.tOpt.time, time);
  const { lowerBound } = notes.tOpt;
  const reference: Reference = isSameTime(tOpt, lowerBound)
    ? { kind: 'proved', tOpt }
    : { kind: 'estimated', tOpt, tOptAtLeast: lowerBound, scoreAtLeast: pointsBy(lowerBound) };
  return { ...standing(lowerBound), ...measuredBy(tOpt), reference };
}
