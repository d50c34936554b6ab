import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { decode } from '../../../text/source.js';
import type { Task } from '../../task.js';
import type { LoadedFiles, TaskFolder } from '../folder.js';
import { assessOwn, type ScoreRules } from '../score.js';
import { type Evidence, runChecker } from './checker.js';
import { watchChecker } from './checker-stamp.js';
import { type Config, readConfig } from './config.js';
import { ShareGuard } from './share-guard.js';
import { type Notes, runSolver } from './solver.js';

const SHOWN_ERROR_LINES = 10;

/** `given` are the points that the checker gave beside the objective: by its settings, or by a bare "ok". */
function scoreRulesOf(
  { goal, score, maxScore, arePointsApart }: Config,
  given: number | undefined,
): ScoreRules {
  if (score === 'relative') return { goal, score: { relativeMaxScore: maxScore } };
  if (arePointsApart) return { goal, score: { maxScore, pointsFor: () => given ?? null } };
  const fullMarks = maxScore ?? given;
  if (fullMarks === undefined) return { goal, score };
  return { goal, bound: fullMarks, score: { maxScore: fullMarks, pointsFor: (points) => points } };
}

/** Fits a solver and a checker to the task contract. Answers are opaque bytes, and there is none at first. */
export function programTask(
  { path, entry }: TaskFolder,
  files: LoadedFiles,
): Omit<Task<Omit<Evidence, 'output'>, string | undefined, Notes>, 'name'> {
  const config = readConfig(entry, (files[entry] ??= decode(entry, readFileSync(entry)).text));
  // Programs run in scratch folders, so `./` is made to mean the task's.
  for (const program of [config.solver, config.checker]) {
    if (!program) continue;
    program.command = program.command.map((word) => (word.startsWith('./') ? resolve(path, word) : word));
  }
  const shares = new ShareGuard();
  return {
    goal: config.goal,
    isProgram: true,
    checkerStamp: watchChecker(path, config.checker.command),
    referenceExtension: '.ans',
    readInput: (input, reference) => [{ input: input.text, answer: reference?.text ?? '' }],
    readAnswer: (_, { text }) => text,
    writeAnswer: (_, text = '') => text,
    async judge(instance, output = '', _, signal) {
      const outcome = await runChecker(config, { ...instance, output }, signal);
      shares.check(instance, outcome);
      const { objective, points, isAssumed } = outcome;
      return { objective, points: isAssumed ? objective : points };
    },
    assess(_, objective, __, bestSeen, known) {
      shares.note(Number(objective));
      return assessOwn(scoreRulesOf(config, known?.points), objective, bestSeen, known);
    },

    firstLook: () => ({ answer: undefined, notes: { errors: '' } }),
    search: ({ input }, context) => runSolver(config, input, context),
    searchesFromBest: true,
    mergeNotes: (_, known, found) => (found.errors ? found : known),
    details: ({ errors }) =>
      (errors.match(/.+/g) ?? [])
        .slice(-SHOWN_ERROR_LINES)
        .map((line) => ({ "the solver's last errors": line })),
  };
}
