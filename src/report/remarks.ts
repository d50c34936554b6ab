import { formatDuration, formatMoment } from '../base/text/duration.js';
import { isShownByObjective } from '../model/scoring.js';
import { ESTIMATE_NOTE } from './cells.js';
import { type HistoryReport, isEstimate, type Report, type TestRow } from './rows.js';
import { stopAdviceRemarks } from './stop-advice.js';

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

/** Points to the outputs that were rejected in the last run. Older ones show only in a single test's details. */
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

/** The sentences that go under a workspace's table. */
export function remarksOn(report: HistoryReport): string[] {
  return [
    ...verdictsOf(report),
    ...rejectedInLastRun(report),
    ...recordsOf(report),
    ...estimateNoteOf(report),
    ...periodNote(report),
    ...(report.period ? stopAdviceRemarks(report.tests) : []),
  ];
}
