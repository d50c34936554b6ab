import { formatDuration, formatMoment } from '../base/text/duration.js';
import { printable } from '../base/text/format.js';
import { byCause } from '../base/text/repeats.js';
import type { RunRecord } from '../store/records/run-log.js';
import { type Cell, changeCell, gainCell } from './cells.js';
import { alignColumns, left, paragraphs, right, type Screen } from './columns.js';

export const RUN_COLUMNS = [
  right('run'),
  left('began'),
  right('took'),
  right('threads'),
  left('seed'),
  right('gain'),
  right('improved'),
  left('ended by'),
  left('selectors'),
];

export function runCells(run: RunRecord): Cell[] {
  return [
    String(run.run),
    formatMoment(run.startedAt),
    formatDuration(run.seconds),
    String(run.threads),
    run.seed,
    run.objectiveGain === undefined ? gainCell(run.gain, run.isEstimate) : changeCell(run.objectiveGain),
    String(run.improved),
    run.ending ?? { text: 'live or killed', tone: 'doubtful' },
    run.selectors.join(' '),
  ];
}

export function runsTable(runs: RunRecord[], screen: Screen): string {
  if (runs.length === 0) return 'There has been no run yet.\n';
  return paragraphs(
    alignColumns(RUN_COLUMNS, runs.map(runCells), screen),
    runs.flatMap(({ run, failures }) =>
      byCause(failures).map((failure) => printable(`run ${run}: ${failure}`)),
    ),
  );
}
