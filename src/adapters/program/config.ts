import { z } from 'zod';
import { readJson } from './json-file.js';
import { checkPlaceholders, COMMAND } from './placeholders.js';
import { SOLVERS_CONFIG } from './solver-settings.js';

export const CHECKER_PLACEHOLDERS = ['input', 'output', 'answer', 'feedback'];

const CHECKER_COMMAND = COMMAND.superRefine((command, context) =>
  checkPlaceholders(command, CHECKER_PLACEHOLDERS, context),
);

function hasOneGroup(pattern: string): boolean {
  try {
    return new RegExp(`${pattern}|`).exec('')?.length === 2;
  } catch {
    return false;
  }
}

const SETTINGS = z.strictObject({
  goal: z.enum(['minimize', 'maximize']),
  score: z.enum(['objective', 'relative']).optional(),
  maxScore: z.number().positive().optional(),
  ...SOLVERS_CONFIG,
  checker: z.strictObject({
    command: CHECKER_COMMAND,
    convention: z.enum(['testlib', 'cms', 'kattis', 'atcoder']).optional(),
    pattern: z.string().refine(hasOneGroup, 'expected a regular expression with one group').optional(),
    gives: z.enum(['objective', 'points', 'share']).optional(),
    seconds: z.number().positive().default(30),
  }),
});

type Settings = z.infer<typeof SETTINGS>;

export interface Config extends Settings {
  /** The pattern finds the objective, while the convention's own number gives the contest's points. */
  hasSeparatePoints: boolean;
}

function givesPoints({ checker: { gives } }: Settings): boolean {
  return gives === 'points' || gives === 'share';
}

function hasSeparatePoints(settings: Settings): boolean {
  const { convention, pattern } = settings.checker;
  return givesPoints(settings) && convention !== undefined && pattern !== undefined;
}

/** The first setting that is at odds with the others, and why. */
function conflictIn(settings: Settings): [key: string, reason: string] | undefined {
  const { goal, score, maxScore, checker } = settings;
  const { convention, pattern, gives } = checker;
  const isSeparate = hasSeparatePoints(settings);
  if (convention === undefined && pattern === undefined)
    return ['checker', 'it needs a "convention", a "pattern" or both'];
  if (gives === 'share' && maxScore === undefined)
    return ['checker.gives', 'a share needs "maxScore", the points of full marks'];
  if (score && givesPoints(settings) && (score === 'relative' || gives === 'share' || isSeparate))
    return ['score', `it contradicts checker.gives, by which the checker decides the points`];
  if (gives === 'objective' && maxScore !== undefined && !score)
    return ['maxScore', 'the checker gives no points, so "score" must say where they come from'];
  if (goal === 'maximize' || score === 'relative' || isSeparate) return undefined;

  if (maxScore === undefined && !givesPoints(settings)) return undefined;
  return [
    gives ? 'checker.gives' : 'maxScore',
    'it says that the checker gives points, so the goal must be "maximize"; to minimize an objective beside them, ' +
      'set all of checker.convention, checker.pattern and checker.gives',
  ];
}

function withDefaults(settings: Settings): Config {
  const { score, maxScore, checker } = settings;
  const isSeparate = hasSeparatePoints(settings);
  const hasOpenEndedPoints = checker.gives === 'points' && maxScore === undefined && !isSeparate;
  return {
    ...settings,
    score: hasOpenEndedPoints ? 'objective' : score,
    hasSeparatePoints: isSeparate,
  };
}

const SCHEMA = SETTINGS.superRefine((settings, context) => {
  const conflict = conflictIn(settings);
  if (conflict) context.addIssue({ code: 'custom', path: conflict[0].split('.'), message: conflict[1] });
}).transform(withDefaults);

/** Reads a task.json that gives the rules. */
export function readConfig(path: string, text: string): Config {
  return readJson(path, text, SCHEMA);
}
