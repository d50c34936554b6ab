import { z } from 'zod';
import { InputError, reasonOf, UserError } from '../../../text/errors.js';
import { placeholdersIn } from './placeholders.js';

const SOLVER_PLACEHOLDERS = ['input', 'output', 'best', 'seed', 'seconds'];
const CHECKER_PLACEHOLDERS = ['input', 'output', 'answer', 'feedback'];

function commandWith(placeholders: string[]): z.ZodType<string[]> {
  const isKnown = (word: string): boolean =>
    placeholdersIn([word]).every((name) => placeholders.includes(name));
  const known = placeholders.map((name) => `{${name}}`).join(', ');
  const word = z.string().refine(isKnown, `the placeholders here are ${known}`);
  return z
    .array(word, 'expected a list of arguments like ["./solver", "--fast"], never a shell string')
    .min(1);
}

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
  solver: z
    .strictObject({
      command: commandWith(SOLVER_PLACEHOLDERS),
      minSeconds: z.number().positive().default(0.5),
      graceSeconds: z.number().nonnegative().default(2),
      outputMegabytes: z.number().positive().max(256).default(64),
    })
    .optional(),
  checker: z.strictObject({
    command: commandWith(CHECKER_PLACEHOLDERS),
    convention: z.enum(['testlib', 'cms', 'kattis', 'atcoder']).optional(),
    pattern: z.string().refine(hasOneGroup, 'expected a regular expression with one group').optional(),
    gives: z.enum(['objective', 'points', 'share']).optional(),
    seconds: z.number().positive().default(30),
  }),
});

type Settings = z.infer<typeof SETTINGS>;

export interface Config extends Settings {
  /** The pattern finds the objective, while the convention's own number gives the contest's points. */
  arePointsApart: boolean;
}

function givesPoints({ checker: { gives } }: Settings): boolean {
  return gives === 'points' || gives === 'share';
}

function arePointsApart(settings: Settings): boolean {
  const { convention, pattern } = settings.checker;
  return givesPoints(settings) && convention !== undefined && pattern !== undefined;
}

/** The first setting that is at odds with the others, and why. */
function conflictIn(settings: Settings): [key: string, reason: string] | undefined {
  const { goal, score, maxScore, checker } = settings;
  const { convention, pattern, gives } = checker;
  const isApart = arePointsApart(settings);
  if (convention === undefined && pattern === undefined)
    return ['checker', 'it needs a "convention", a "pattern" or both'];
  if (gives === 'share' && maxScore === undefined)
    return ['checker.gives', 'a share needs "maxScore", the points of full marks'];
  if (score && givesPoints(settings) && (score === 'relative' || gives === 'share' || isApart))
    return ['score', `it contradicts checker.gives, by which the checker decides the points`];
  if (gives === 'objective' && maxScore !== undefined && !score)
    return ['maxScore', 'the checker gives no points, so "score" must say where they come from'];
  if (goal === 'maximize' || score === 'relative' || isApart) return undefined;

  if (maxScore === undefined && !givesPoints(settings)) return undefined;
  return [
    gives ? 'checker.gives' : 'maxScore',
    'it says that the checker gives points, so the goal must be "maximize"; to minimize an objective beside them, ' +
      'set all of checker.convention, checker.pattern and checker.gives',
  ];
}

function withDefaults(settings: Settings): Config {
  const { score, maxScore, checker } = settings;
  const isApart = arePointsApart(settings);
  const hasOpenEndedPoints = checker.gives === 'points' && maxScore === undefined && !isApart;
  return {
    ...settings,
    score: hasOpenEndedPoints ? 'objective' : score,
    arePointsApart: isApart,
  };
}

const SCHEMA = SETTINGS.superRefine((settings, context) => {
  const conflict = conflictIn(settings);
  if (conflict) context.addIssue({ code: 'custom', path: conflict[0].split('.'), message: conflict[1] });
}).transform(withDefaults);

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

export function readConfig(path: string, text: string): Config {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const [reason, position] = reasonOf(error).split(' at position ') as [string, string?];
    throw position
      ? new InputError(path, lineAt(text, parseInt(position)), reason)
      : new UserError(`${path}: ${reason}`);
  }
  const result = SCHEMA.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const keys = [...issue.path, ...('keys' in issue ? issue.keys.slice(0, 1) : [])].map(String);
  const offset = keys.reduce((from, key) => Math.max(text.indexOf(`"${key}"`, from), from), 0);
  throw new InputError(path, lineAt(text, offset), `${keys.join('.') || 'the file'}: ${issue.message}`);
}
