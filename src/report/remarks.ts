import { formatDuration, formatMoment } from '../base/text/duration.js';
import { listed } from '../base/text/format.js';
import { isSameObjective, isShownByObjective } from '../model/scoring.js';
import { ESTIMATE_NOTE } from './cells.js';
import { firstLines, isDigest } from './digest.js';
import {
  type HistoryReport,
  isEstimate,
  lacksPoints,
  type Report,
  shownGainOf,
  type TestRow,
} from './rows.js';
import { isOpen } from './stop-advice.js';

export function verdictsOf({ tests }: { tests: Pick<TestRow, 'label' | 'verdict' | 'message'>[] }): string[] {
  return tests.flatMap(({ label, verdict, message = '' }) =>
    verdict ? [`${label}: ${verdict}: ${message}`] : [],
  );
}

/** Says each thing once, after the tests that it is true of. */
function toldOnce(tests: TestRow[], remarkOn: (row: TestRow) => string | null): string[] {
  return [...Map.groupBy(tests, remarkOn)].flatMap(([remark, rows]) =>
    remark === null ? [] : `${listed(rows.map(({ label }) => label))}: ${remark}`,
  );
}

function doubtOn(row: TestRow): string | null {
  const { score, maxScore, doubt } = row;
  if (doubt !== null) return `${doubt}.`;
  if (lacksPoints(row)) return 'no points are known, so the total has none from here.';
  const isAbove =
    score !== null && maxScore !== null && score > maxScore && !isSameObjective(score, maxScore);
  return isAbove ? 'the points are above the maximum, and the total counts them all.' : null;
}

/** How far the points can be trusted. */
export function estimateNoteOf({ tests }: Report): string[] {
  const hasEstimate = tests.some((row) => isEstimate(row) && !isShownByObjective(row));
  return [...(hasEstimate ? [ESTIMATE_NOTE] : []), ...toldOnce(tests, doubtOn)];
}

function declarationOf({ declaredBy }: TestRow): string | null {
  return declaredBy === null ? null : `declared optimal by ${declaredBy}, which Ratchet has not proved.`;
}

export function recordsOf({ tests }: Report): string[] {
  return tests
    .filter((row) => row.beatsBestKnown)
    .map(
      ({ label, objective, bestKnown }) =>
        `${label}: ${objective} beats the best known figure, ${bestKnown}.`,
    );
}

/** Points to the outputs that were rejected in the last run. Older ones show only in a single test's details. */
function rejectedInLastRun({ tests, runs }: HistoryReport): string[] {
  const since = runs.at(-1)?.startedAt ?? '';
  return tests.flatMap(({ label, rejected, failure }) => {
    if (!rejected || rejected.at < since) return [];
    const why = failure?.includes(rejected.message) ? '' : ` (${rejected.message})`;
    return `${label}: its solver's last rejected output is in ${rejected.path}${why}`;
  });
}

function periodNote({ period, runs, tests }: HistoryReport): string[] {
  const run = runs.find((one) => one.run === period?.run);
  const hasGains = tests.some((row) => shownGainOf(row) !== null);
  if (!period || !run || !hasGains) return [];
  return [
    `Gain is ${period.kind} run ${run.run}, which began ${formatMoment(run.startedAt)} and took ${formatDuration(run.seconds)}.`,
  ];
}

/** The sentences that go under a workspace's table. */
export function remarksOn(report: HistoryReport, showsAll = false): string[] {
  const { tests } = report;
  const kinds = [
    verdictsOf(report),
    toldOnce(tests.filter(isOpen), ({ failure }) => failure),
    toldOnce(tests, ({ whyNoAnswer }) => whyNoAnswer && `no valid answer was found: ${whyNoAnswer}.`),
    rejectedInLastRun(report),
    toldOnce(tests, declarationOf),
    recordsOf(report),
    estimateNoteOf(report),
    periodNote(report),
  ];
  return isDigest(tests, showsAll) ? kinds.flatMap(firstLines) : kinds.flat();
}
