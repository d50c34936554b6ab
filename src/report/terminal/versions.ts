import { formatMoment } from '../../base/text/duration.js';
import { listed } from '../../base/text/format.js';
import { alignColumns, left, paragraphs, right, type Screen } from '../columns.js';

export interface SourceSummary {
  task: string;
  versions: {
    number: number;
    /** When a run last went over to it. */
    at: string;
    /** The files that differ from the version before. */
    changed: string[];
    /** The tests whose saved answers it found. */
    answers: string[];
    /** Where its sources were written, if they were. */
    folder: string | null;
  }[];
}

const COLUMNS = [
  right('version'),
  left('used from'),
  left('changed'),
  left('found the answer to'),
  left('written to'),
];

export function versionsTable({ task, versions }: SourceSummary, screen: Screen): string {
  const rows = versions.map(({ number, at, changed, answers, folder }) => [
    String(number),
    formatMoment(at),
    listed(changed),
    listed(answers.map((label) => label.slice(task.length + 1))),
    folder ?? '',
  ]);
  return paragraphs(alignColumns(COLUMNS, rows, screen));
}
