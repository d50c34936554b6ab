import { z } from 'zod';
import { checkPlaceholders, COMMAND } from './placeholders.js';

/** A command that has none of these gets its convention's arguments. */
export const CHECKER_PLACEHOLDERS = ['input', 'output', 'answer', 'feedback'];

const CHECKER_COMMAND = COMMAND.superRefine((command, context) =>
  checkPlaceholders(command, [...CHECKER_PLACEHOLDERS, 'name'], context),
);

function hasOneGroup(pattern: string): boolean {
  try {
    return new RegExp(`${pattern}|`).exec('')?.length === 2;
  } catch {
    return false;
  }
}

/** The part of task.json that says how answers are judged and scored. */
export const RULES = {
  goal: z.enum(['minimize', 'maximize']),
  score: z.enum(['objective', 'relative']).optional(),
  maxScore: z.number().positive().optional(),
  checker: z.strictObject({
    command: CHECKER_COMMAND,
    convention: z.enum(['testlib', 'cms', 'kattis', 'atcoder']).optional(),
    pattern: z.string().refine(hasOneGroup, 'expected a regular expression with one group').optional(),
    gives: z.enum(['objective', 'points', 'share']).optional(),
    seconds: z.number().positive().default(30),
  }),
};

type Rules = z.infer<z.ZodObject<typeof RULES>>;

export interface Config extends Rules {
  /** The pattern finds the objective, while the convention's own number gives the contest's points. */
  hasSeparatePoints: boolean;
}

function givesPoints({ checker: { gives } }: Rules): boolean {
  return gives === 'points' || gives === 'share';
}

function hasSeparatePoints(rules: Rules): boolean {
  const { convention, pattern } = rules.checker;
  return givesPoints(rules) && convention !== undefined && pattern !== undefined;
}

/** The first setting that is at odds with the others, and why. */
export function conflictIn(rules: Rules): [key: string, reason: string] | undefined {
  const { goal, score, maxScore, checker } = rules;
  const { convention, pattern, gives } = checker;
  const isSeparate = hasSeparatePoints(rules);
  if (convention === undefined && pattern === undefined)
    return ['checker', 'it needs a "convention", a "pattern" or both'];
  if (gives === 'share' && maxScore === undefined)
    return ['checker.gives', 'a share needs "maxScore", the points of full marks'];
  if (score && givesPoints(rules) && (score === 'relative' || gives === 'share' || isSeparate))
    return ['score', `it contradicts checker.gives, by which the checker decides the points`];
  if (gives === 'objective' && maxScore !== undefined && !score)
    return ['maxScore', 'the checker gives no points, so "score" must say where they come from'];
  if (goal === 'maximize' || score === 'relative' || isSeparate) return undefined;

  if (maxScore === undefined && !givesPoints(rules)) return undefined;
  return [
    gives ? 'checker.gives' : 'maxScore',
    'it says that the checker gives points, so the goal must be "maximize"; to minimize an objective beside them, ' +
      'set all of checker.convention, checker.pattern and checker.gives',
  ];
}

export function withDefaults(rules: Rules): Config {
  const { goal, score, maxScore, checker } = rules;
  const isSeparate = hasSeparatePoints(rules);
  const isOpenEnded = checker.gives === 'points' && maxScore === undefined && !isSeparate;
  return { goal, score: isOpenEnded ? 'objective' : score, maxScore, checker, hasSeparatePoints: isSeparate };
}
