import { listed, plural } from '../base/text/format.js';
import {
  type Goal,
  isShownByObjective,
  type Objective,
  objectiveGain,
  type Scoring,
  sumOf,
} from '../model/scoring.js';
import type { Test } from '../model/test.js';
import { objectiveOf, whyNoAnswer } from '../model/test-state.js';
import type { Ending } from '../schedule/stopping.js';
import { annealing } from '../search/strategies/annealing/annealing.js';
import { isJudged } from '../store/inputs/input-tests.js';
import type { RunRecord } from '../store/records/run-log.js';
import type { StartupJudging } from '../store/startup-judging.js';
import type { TestEntry } from '../store/test-entry.js';
import type { Workspace } from '../store/workspace.js';
import type { Edit } from './edits.js';

export interface TestGain {
  /** The test's selector. */
  label: string;
  goal: Goal;
  scoring: Scoring;
  before: Objective | null;
  after: Objective | null;
  /** Both scores rest on the reference as it stood at the end. */
  scoreBefore: number | null;
  scoreAfter: number | null;
  isEstimate: boolean;
  isOptimal: boolean;
  /** Present if it is optimal on that solver's word. */
  declaredBy?: string;
}

/** How often a move was compared with a full evaluation, over all of its task's tests. */
export interface CheckedMove {
  task: string;
  move: string;
  count: number;
}

export interface RunSummary {
  seed: string;
  seconds: number;
  ending: Ending;
  tests: TestGain[];
  /** How the solvers that were edited before or during this run do against their versions before. */
  edits: Edit[];
  /** Why each input that was left out could not be used. */
  badInputs: string[];
  /** Tests that were given up, and files that could not be saved. */
  failures: string[];
  /** Only if moves were to be checked. */
  checkedMoves?: CheckedMove[];
}

function gainOf(test: TestEntry): TestGain {
  const { score, reference, isOptimal, scoring = 'formula' } = test.assess();
  return {
    label: test.label,
    goal: test.task.goal ?? 'minimize',
    scoring,
    before: test.keeper.inherited,
    after: objectiveOf(test),
    scoreBefore: test.assess(test.keeper.inherited).score,
    scoreAfter: score,
    isEstimate: reference?.kind === 'estimated',
    isOptimal,
    ...(isOptimal && test.record.optimum && { declaredBy: test.record.optimum.solver }),
  };
}

export function pointsGained({ scoreBefore, scoreAfter }: TestGain): number | null {
  return scoreAfter === null ? null : scoreAfter - (scoreBefore ?? 0);
}

export function objectiveGained({ goal, before, after }: TestGain): number | null {
  return objectiveGain(goal, before, after);
}

export function gainsIn({ selected }: Workspace): TestGain[] {
  return selected.filter((test) => test.isJudged).map(gainOf);
}

export function failuresIn({ inputs }: Workspace, failures: ReadonlyMap<Test, string>): string[] {
  const failed = inputs.flatMap(({ tests }) => tests.filter((test) => failures.has(test)));
  return failed.map((test) => `${test.label} failed: ${failures.get(test)}`);
}

export function checkedMovesIn(checks: Map<string, Map<string, number>>): CheckedMove[] {
  return [...checks].flatMap(([task, counts]) => [...counts].map(([move, count]) => ({ task, move, count })));
}

/** What --check-moves did not check, and why. */
export function uncheckedIn(moves: CheckedMove[], { selected }: Workspace): string[] {
  const tasks = new Map(selected.map(({ task }) => [task.name, task]));
  for (const { task } of moves) tasks.delete(task);
  const ofTasks = [...tasks.values()].map(({ name, solvers }) =>
    solvers.some((solver) => solver.kind === 'search' && solver.name === annealing.name)
      ? `the moves of ${name} failed or never ran, so --check-moves cannot vouch for them`
      : `--check-moves does nothing for ${name}: it has no moves or shape in a task.ts, so no move was checked`,
  );
  const ofMoves = moves
    .filter(({ count }) => count === 0)
    .map(({ task, move }) => `the move "${move}" of ${task} never ran, so it is unchecked`);
  return [...ofTasks, ...ofMoves];
}

/** For the run's line in the log. */
export function progressIn(
  workspace: Workspace,
  failures: ReadonlyMap<Test, string>,
): Pick<RunRecord, 'gain' | 'objectiveGain' | 'improved' | 'failures' | 'isEstimate'> {
  const gains = gainsIn(workspace);
  const improved = gains.filter((test) => test.before !== test.after);
  const byObjective = sumOf(gains.map(objectiveGained));
  return {
    gain: improved.reduce((sum, test) => sum + (pointsGained(test) ?? 0), 0),
    objectiveGain: gains.every(isShownByObjective) ? byObjective : undefined,
    improved: improved.length,
    failures: failuresIn(workspace, failures),
    isEstimate: improved.some((test) => test.isEstimate),
  };
}

/** Names what a run did not get to, a line for each kind. */
export function omissionsIn({ selected, inputs, unread }: Workspace, { problems }: StartupJudging): string[] {
  const line = (start: string, noun: string, names: string[]): string[] =>
    names.length === 0 ? [] : [`${start} ${plural(names.length, noun)}: ${listed(names)}`];
  const unjudged = inputs.filter((stored) => !isJudged(stored) && !problems.has(stored));
  const unanswered = selected.filter((test) => test.isJudged && !test.best);
  const [unreadNames, unjudgedNames] = [unread, unjudged.map(({ file }) => file)].map((files) =>
    files.map(({ task, name }) => `${task}/${name}`),
  );
  return [
    ...line('there was no time to read', 'input', unreadNames),
    ...line('there was no time to judge the saved answers of', 'input', unjudgedNames),
    ...[...Map.groupBy(unanswered, whyNoAnswer)].flatMap(([why, tests]) =>
      line(
        'there is no answer yet to',
        'test',
        tests.map(({ label }) => label),
      ).map((text) => (why ? `${text}; ${why}` : text)),
    ),
  ];
}
