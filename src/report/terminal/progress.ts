import { formatDuration } from '../../base/text/duration.js';
import { formatNumber, plural } from '../../base/text/format.js';
import type { Executor } from '../../execute/executor.js';
import {
  isShownByObjective,
  type Objective,
  objectiveGain,
  sumOf,
  sumOfObjectives,
} from '../../model/scoring.js';
import type { Test } from '../../model/test.js';
import { isSettled, objectiveOf } from '../../model/test-state.js';
import type { TestEntry } from '../../store/test-entry.js';
import type { Workspace } from '../../store/workspace.js';
import { type Cell, changeCell, objectiveCell, pointsCell, shortfallCell, textOf } from '../cells.js';
import { alignColumns, left, right } from '../columns.js';
import { DIGEST, isDigest } from '../digest.js';

const COLUMNS = [
  left('  test'),
  right('best'),
  right('points'),
  right('behind'),
  right('last gain'),
  left(''),
];

/** A run in progress, for a display to look at. */
export interface LiveRun {
  seed: string;
  threads: number;
  /** Its tests are replaced after an edit, and its log includes this run once that has been saved. */
  workspace: Workspace;
  driver: {
    readonly elapsed: number;
    readonly executor: Executor;
    readonly failures: ReadonlyMap<Test, string>;
    isRunning(test: Test): boolean;
  };
}

interface LastSeen {
  objective: Objective | null;
  /** By how much the objective last improved, and at what time of the run. */
  gain?: { amount: number; at: number };
}

/** The text of a live run's progress. It finds gains by comparing each test's objective with the one it last saw. */
export class Progress {
  private readonly lastSeen = new WeakMap<TestEntry, LastSeen>();

  constructor(private readonly live: LiveRun) {
    this.noteGains();
  }

  /** One line for the whole run. */
  summary(): string {
    const standings = this.live.workspace.selected.map((test) => test.assess());
    const withPoints = standings.filter((standing) => !isShownByObjective(standing));
    const isEstimate = withPoints.some(({ reference }) => reference?.kind === 'estimated');
    const score = sumOf(withPoints.map((standing) => standing.score));
    const optimal = standings.filter((standing) => standing.isOptimal).length;
    const points = score === null ? '' : `${pointsCell(score, isEstimate)} points, `;
    const { workerCount } = this.live.driver.executor;
    const workers = workerCount === undefined ? '' : `, ${plural(workerCount, 'worker')}`;
    return `${this.counts()}${points}${this.objectiveSums()}${optimal} of ${plural(standings.length, 'test')} optimal${workers}`;
  }

  /** At most `rows` lines: the unproved tests or, if they do not all fit, those running and those that gained last. */
  testLines(rows: number, width: number): string[] {
    this.noteGains();
    const { driver } = this.live;
    const tests = this.live.workspace.selected;
    const room = isDigest(tests) ? Math.min(rows, DIGEST.shown + 2) : rows;
    const open = tests.filter((test) => !isSettled(test) && !driver.failures.has(test));
    if (room < 3 || open.length === 0) return [];
    const urgency = (test: TestEntry): number =>
      driver.isRunning(test) ? Number.MAX_VALUE : (this.lastSeen.get(test)?.gain?.at ?? -1);
    const shown = new Set(
      open.length < room ? open : open.toSorted((a, b) => urgency(b) - urgency(a)).slice(0, room - 2),
    );
    const lines = alignColumns(
      COLUMNS,
      open.filter((test) => shown.has(test)).map((test) => this.cellsOf(test)),
      { width, hasColour: false },
    );
    return shown.size < open.length ? [...lines, `  and ${open.length - shown.size} more`] : lines;
  }

  /** What the lines of a few tests would not show of many. */
  private counts(): string {
    const { workspace, driver } = this.live;
    const tests = workspace.selected;
    if (!isDigest(tests)) return '';
    const failing = tests.filter((test) => driver.failures.has(test)).length;
    return `${tests.filter(({ best }) => best).length} answered, ${failing > 0 ? `${failing} failing, ` : ''}`;
  }

  /** The sum of the objectives of each task that has no formula for points. */
  private objectiveSums(): string {
    const tests = this.live.workspace.selected.filter((test) => isShownByObjective(test.assess()));
    return [...Map.groupBy(tests, ({ task }) => task)]
      .map(([task, own]) => {
        const sum = sumOfObjectives(own.map(objectiveOf));
        const gain = sumOf(
          own.map((test) => objectiveGain(task.goal, test.keeper.inherited, objectiveOf(test))),
        );
        return `${task.name} ${objectiveCell(sum)} in all${gain ? ` (${textOf(changeCell(gain))})` : ''}, `;
      })
      .join('');
  }

  private noteGains(): void {
    for (const test of this.live.workspace.selected) {
      const objective = objectiveOf(test);
      const seen = this.lastSeen.get(test) ?? { objective };
      this.lastSeen.set(test, seen);
      if (
        typeof objective === 'number' &&
        typeof seen.objective === 'number' &&
        objective !== seen.objective
      ) {
        seen.gain = { amount: Math.abs(seen.objective - objective), at: this.live.driver.elapsed };
      }
      seen.objective = objective;
    }
  }

  private cellsOf(test: TestEntry): Cell[] {
    const { driver } = this.live;
    const standing = test.assess();
    const objective = objectiveOf(test);
    const hasPoints = !isShownByObjective(standing);
    const gain = this.lastSeen.get(test)?.gain;
    return [
      `${driver.isRunning(test) ? '>' : ' '} ${test.label}`,
      objectiveCell(objective),
      hasPoints ? pointsCell(standing.score, standing.reference?.kind === 'estimated') : '',
      shortfallCell(
        objective,
        test.bestKnown ?? (hasPoints ? null : standing.bound),
        test.task.goal ?? 'minimize',
      ),
      ...(gain ? [formatNumber(gain.amount), `${formatDuration(driver.elapsed - gain.at)} ago`] : []),
    ];
  }
}
