import { isShownByObjective } from '../tasks/figures.js';
import { formatDuration, formatMoment } from '../text/duration.js';
import { ESTIMATE_NOTE } from './cells.js';
import type { HistoryReport } from './report.js';
import { isEstimate, type Report, type TestRow } from './rows.js';

const MOST_NAMED = 3;

export function verdictsOf({ tests }: { tests: Pick<TestRow, 'label' | 'verdict' | 'message'>[] }): string[] {
  return tests.flatMap(({ label, verdict, message = '' }) =>
    verdict ? [`${label}: ${verdict}: ${message}`] : [],
  );
}

export function estimateNoteOf({ tests }: Report): string[] {
  return tests.some((row) => isEstimate(row) && !isShownByObjective(row)) ? [ESTIMATE_NOTE] : [];
}

export function recordsOf({ tests }: Report): string[] {
  return tests
    .filter((row) => row.beatsBestKnown)
    .map(
      ({ label, objective, bestKnown }) =>
        `${label}: ${objective} beats the best known figure, ${bestKnown}.`,
    );
}

/** Older ones are left to the details of a single test. */
function rejectedInLastRun({ tests, runs }: HistoryReport): string[] {
  const since = runs.at(-1)?.startedAt ?? '';
  return tests.flatMap(({ label, rejected }) =>
    rejected && rejected.at >= since
      ? [`${label}: its solver's last rejected output is in ${rejected.path}`]
      : [],
  );
}

function periodNote({ period, runs }: HistoryReport): string[] {
  const run = runs.find((one) => one.run === period?.run);
  if (!period || !run) return [];
  return [
    `Gain is ${period.kind} run ${run.run}, which began ${formatMoment(run.startedAt)} and took ${formatDuration(run.seconds)}.`,
  ];
}

/** Slices double in length, so a test that gained in the later half of its time gained in its last slice or so. */
function isStillImproving({ improvedAfterSeconds, seconds }: TestRow): boolean {
  return improvedAfterSeconds !== null && improvedAfterSeconds >= seconds / 2;
}

/** The points that are left or, with no formula, how far the objective is behind. */
function stakeOf(row: TestRow): number {
  if (!isShownByObjective(row)) return row.pointsLeft ?? 0;
  if (row.bestKnown === null) return row.gap ?? 0;
  return row.beatsBestKnown ? 0 : Math.abs(row.bestKnown - Number(row.objective));
}

function outlook({ tests, period }: HistoryReport): string[] {
  const open = tests.filter(({ status, hasFullMarks }) => status === 'valid' && !hasFullMarks);
  if (!period || open.length === 0) return [];
  const hopeful = open.filter(isStillImproving).sort((one, other) => stakeOf(other) - stakeOf(one));
  if (hopeful.length === 0)
    return ['No test improved in the later half of its search time: more time is unlikely to pay soon.'];
  const named = hopeful
    .slice(0, MOST_NAMED)
    .map(({ label }) => label)
    .join(', ');
  const others = hopeful.length > MOST_NAMED ? ` and ${hopeful.length - MOST_NAMED} more` : '';
  return [`Still improving, so worth more time: ${named}${others}.`];
}

/** The sentences that go under a workspace's table. */
export function remarksOn(report: HistoryReport): string[] {
  return [
    ...verdictsOf(report),
    ...rejectedInLastRun(report),
    ...recordsOf(report),
    ...estimateNoteOf(report),
    ...periodNote(report),
    ...outlook(report),
  ];
}
