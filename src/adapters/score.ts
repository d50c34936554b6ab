import { type Assessment, type Goal, isBetter, type KnownFigures, type Objective } from '../model/scoring.js';

const RELATIVE_MAX_SCORE = 100;
/** A formula may miss its maximum by rounding. */
const ROUNDING = 1e-9;

/** The contest's points for an objective. */
interface Formula {
  maxScore?: number;
  /** Whether `pointsFor` looks at `best`: the best known figure or, with none, the best that the workspace has seen. */
  usesBest?: boolean;
  /** This input has no full marks though others may, so a 0 only shows that it lacks what points are measured by. */
  lacksMax?: boolean;
  /** Null if they are not known. */
  pointsFor(objective: number, best: number): number | null;
}

/** How a user's task is scored. */
export interface ScoreRules {
  goal: Goal;
  bound?: number;
  score?: Formula | 'objective' | { relativeMaxScore?: number };
}

type Points = Omit<Assessment, 'isOptimal' | 'bound'>;

/** The lesser over the greater, as in contests that score against the best. It stays from 0 to 1 for any signs. */
function shareOfBest(objective: number, best: number): number {
  if (objective === best) return 1;
  return Math.max(1 - Math.abs(objective - best) / Math.max(Math.abs(objective), Math.abs(best)), 0);
}

function pointsByFormula(
  formula: Formula,
  goal: Goal,
  objective: number | null,
  best: number | null,
  isOptimal: boolean,
): Points {
  const { maxScore = null, usesBest, lacksMax } = formula;
  const reference = { kind: 'official' } as const;
  const pointsFor = (value: number): number | null => formula.pointsFor(value, best ?? objective ?? value);
  const score = objective === null ? 0 : pointsFor(objective);
  if (lacksMax && score === 0) return { score: null, maxScore, reference: null };
  if (!Number.isFinite(score)) return { score, maxScore, reference: null };
  if (objective === null) return { score, maxScore, reference };
  const isAtMost = (points: number | null): boolean => (points ?? 0) <= (maxScore ?? NaN) * (1 + ROUNDING);
  // Some formulas pay more than their maximum for beating the reference.
  const hasFullMarks =
    !usesBest &&
    (score ?? NaN) >= (maxScore ?? NaN) * (1 - ROUNDING) &&
    isAtMost(score) &&
    (isOptimal || isAtMost(pointsFor(objective + (goal === 'maximize' ? 1 : -1))));
  return { score, maxScore, reference, hasFullMarks };
}

export function assessOwn(
  { goal, bound: claimed, score: rule }: ScoreRules,
  given: Objective | null,
  seen: Objective | null,
  { bestKnown }: KnownFigures = { bestKnown: null },
): Assessment {
  const [objective, bestSeen] = [given, seen].map((value) => (value === null ? null : Number(value)));
  // A bound that some answer has beaten is wrong, so it is ignored.
  const bound =
    claimed === undefined || (bestSeen !== null && isBetter(goal, bestSeen, claimed)) ? null : claimed;
  const standing = { isOptimal: bound !== null && objective === bound, bound };

  if (rule === 'objective')
    return {
      ...standing,
      scoring: 'objective',
      score: objective ?? 0,
      maxScore: null,
      reference: { kind: 'official' },
    };
  if (rule && 'pointsFor' in rule) {
    const points = pointsByFormula(rule, goal, objective, bestKnown ?? bestSeen, standing.isOptimal);
    const isGuess = rule.usesBest && bestKnown === null;
    return {
      ...standing,
      ...points,
      ...(isGuess && { scoring: 'relative', reference: { kind: 'estimated' } }),
    };
  }
  const best =
    bestKnown === null || (bestSeen !== null && isBetter(goal, bestSeen, bestKnown)) ? bestSeen : bestKnown;
  const maxScore = rule?.relativeMaxScore ?? RELATIVE_MAX_SCORE;
  return {
    ...standing,
    scoring: rule ? 'relative' : 'none',
    score: objective === null ? 0 : maxScore * shareOfBest(objective, best ?? objective),
    maxScore,
    reference: bestSeen === null ? null : { kind: best === bound ? 'proved' : 'estimated', bestSeen },
    referenceValue: best,
  };
}
