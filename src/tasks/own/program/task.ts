import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { decode } from '../../../text/source.js';
import type { Task } from '../../task.js';
import type { LoadedFiles, TaskFolder } from '../folder.js';
import { assessOwn } from '../score.js';
import { type Evidence, runChecker } from './checker.js';
import { watchChecker } from './checker-stamp.js';
import { readConfig } from './config.js';
import { type Notes, runSolver } from './solver.js';

const SHOWN_ERROR_LINES = 10;

/** Fits a solver and a checker to the task contract. Answers are opaque bytes, and there is none at first. */
export function programTask(
  { path, entry }: TaskFolder,
  files: LoadedFiles,
): Omit<Task<Omit<Evidence, 'output'>, string | undefined, Notes>, 'name'> {
  const config = readConfig(entry, (files[entry] ??= decode(entry, readFileSync(entry)).text));
  // Programs run in scratch folders, so `./` is made to mean the task's.
  for (const program of [config.solver, config.checker]) {
    program.command = program.command.map((word) => (word.startsWith('./') ? resolve(path, word) : word));
  }
  const { goal, maxScore } = config;
  const score = maxScore === undefined ? undefined : { maxScore, pointsFor: (points: number) => points };
  return {
    goal,
    isProgram: true,
    checkerStamp: watchChecker(path, config.checker.command),
    referenceExtension: '.ans',
    readInput: (input, reference) => [{ input: input.text, answer: reference?.text ?? '' }],
    readAnswer: (_, { text }) => text,
    writeAnswer: (_, text = '') => text,
    judge: (instance, output = '', _, signal) => runChecker(config, { ...instance, output }, signal),
    assess: (_, objective, __, bestSeen, known) =>
      assessOwn({ goal, bound: maxScore, score }, objective, bestSeen, known),

    firstLook: () => ({ answer: undefined, notes: { errors: '' } }),
    search: ({ input }, context) => runSolver(config, input, context),
    mergeNotes: (_, known, found) => (found.errors ? found : known),
    details: ({ errors }) =>
      (errors.match(/.+/g) ?? [])
        .slice(-SHOWN_ERROR_LINES)
        .map((line) => ({ "the solver's last errors": line })),
  };
}
