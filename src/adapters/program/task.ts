import { isAbsolute } from 'node:path';
import type { Judgement } from '../../model/scoring.js';
import type { Task, TaskDefinition } from '../../model/task.js';
import { stampOfFiles, withEnding } from '../code/files.js';
import type { LoadedFiles, TaskFolder } from '../folder.js';
import { assessOwn, type ScoreRules } from '../score.js';
import { type CheckerFiles, runChecker } from './checker/checker.js';
import { checkerVersionOf } from './checker/checker-version.js';
import { ShareGuard } from './checker/share-guard.js';
import type { Config } from './config.js';
import { resolvedIn } from './placeholders.js';
import { readSettings } from './settings.js';
import { programSolversOf } from './solver.js';

interface Notes {
  /** The end of the standard error of a lone solver. */
  errors: string;
}

const SHOWN_ERROR_LINES = 10;

/** `given` is the points that the checker gave beside the objective, if it gave any. A bare "ok" gives 1. */
function scoreRulesOf(
  { goal, score, maxScore, hasSeparatePoints }: Config,
  given: number | undefined,
): ScoreRules {
  if (score === 'relative') return { goal, score: { relativeMaxScore: maxScore } };
  if (hasSeparatePoints) return { goal, score: { maxScore, pointsFor: () => given ?? null } };
  const fullMarks = maxScore ?? given;
  if (fullMarks === undefined) return { goal, score };
  return { goal, bound: fullMarks, score: { maxScore: fullMarks, pointsFor: (points) => points } };
}

/** Why the number that counts as points may not be the contest's points. `other` is its other reading. */
function doubtOn(
  { score, maxScore, hasSeparatePoints }: Config,
  points: number,
  other: number | undefined,
  mayBeShares: boolean,
): string | undefined {
  if (maxScore === undefined || score === 'relative' || hasSeparatePoints) return undefined;
  if (points > maxScore)
    return `the checker gives more than maxScore, ${maxScore}: correct that, or set checker.gives`;
  if (other === undefined) return undefined;
  if (other !== points * maxScore)
    return `the pattern's number counts as points, though the checker gives others: for those, set checker.gives to "points"`;
  if (!mayBeShares) return undefined;
  return 'no number of the checker is above 1: set checker.gives to "share" if they are shares of maxScore, or else to "points"';
}

/**
 * Gives a text that changes whenever the checker may have. The rules' fingerprint covers its files as they were
 * loaded, but not a program outside the task that its command names.
 */
function watchChecker(folder: string, files: string[], command: string[]): () => string {
  const words = withEnding(folder, command);
  const watched = [...files, ...words.filter((word) => word.startsWith('./'))];
  const outside = words.filter((word) => isAbsolute(word));
  const loaded = stampOfFiles(folder, watched);
  return () => {
    const now = stampOfFiles(folder, watched);
    return `${stampOfFiles(folder, outside)} ${now === loaded ? '' : now}`;
  };
}

/** Fits a checker to the task contract. Answers are opaque bytes, and there is none at first. */
function checkerTask(
  path: string,
  given: Config,
  files: string[],
): TaskDefinition<Omit<CheckerFiles, 'output'>, string | undefined, Notes> &
  Pick<Task, 'isProgram' | 'checkerStamp' | 'checkerVersion' | 'noteRemembered'> {
  const command = resolvedIn(path, given.checker.command);
  const config = { ...given, checker: { ...given.checker, command } };
  const shares = new ShareGuard();
  let version: string | undefined;
  // One number above 1 shows that none is a share. Full marks show nothing, since a bare "ok" gives them.
  let mayBeShares = true;
  const note = (objective: number): void => {
    mayBeShares &&= objective <= 1 || objective === config.maxScore;
  };
  return {
    goal: config.goal,
    isProgram: true,
    checkerStamp: watchChecker(path, files, given.checker.command),
    checkerVersion: () => (version ??= checkerVersionOf(path, given.checker.command)),
    noteRemembered(instance: object, { objective, points }: Judgement) {
      const isAssumed = (points === objective && !config.hasSeparatePoints) || undefined;
      shares.check(instance, { objective: Number(objective), isAssumed });
    },
    referenceExtension: '.ans',
    readInput: (input, reference, name = 'input') => [
      { name, input: input.text, answer: reference?.text ?? '' },
    ],
    readAnswer: (_, { text }) => text,
    writeAnswer: (_, text = '') => text,
    async judge(instance, output = '', _, signal) {
      const score = await runChecker(config, { ...instance, output }, signal);
      shares.check(instance, score);
      note(score.objective);
      const { objective, points, isAssumed, otherReading } = score;
      return { objective, points: isAssumed ? objective : (points ?? otherReading) };
    },
    assess(_, objective, __, bestSeen, known) {
      shares.note(Number(objective));
      note(Number(objective));
      const assessment = assessOwn(scoreRulesOf(config, known?.points), objective, bestSeen, known);
      const doubt = doubtOn(config, Number(objective), known?.points, mayBeShares);
      return doubt ? { ...assessment, doubt, reference: { kind: 'estimated' } } : assessment;
    },

    firstLook: () => ({ answer: undefined, notes: { errors: '' } }),
    mergeNotes: (_, known, found) => (found.errors ? found : known),
    details: ({ errors }) =>
      (errors.match(/.+/g) ?? [])
        .slice(-SHOWN_ERROR_LINES)
        .map((line) => ({ "the solver's last errors": line })),
  };
}

/** A task that has a task.json: the rules of its checker or else of its module, with the solvers of both files. */
export async function withPrograms(
  folder: TaskFolder,
  files: LoadedFiles,
  loadModule: () => Promise<TaskDefinition>,
  checkerFiles: string[],
): Promise<TaskDefinition> {
  const settings = readSettings(folder, files);
  const task = settings.config ? checkerTask(folder.path, settings.config, checkerFiles) : await loadModule();
  const { solvers = [] } = task;
  const programs = programSolversOf(folder.path, settings, solvers.length + (task.search ? 1 : 0));
  return Object.assign(task, { solvers: [...solvers, ...programs] });
}
