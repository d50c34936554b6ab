import { formatDuration } from '../base/text/duration.js';
import { plural } from '../base/text/format.js';
import { isShownByObjective } from '../model/scoring.js';
import type { Cell } from './cells.js';
import { left, right } from './columns.js';
import type { HistoryReport, TestRow } from './rows.js';

/**
 * Once this many independent searches have ended on the best objective, more time is unlikely to pay. Fewer may
 * agree by luck; more would keep a user waiting on a test that is done.
 */
const SEARCHES_THAT_AGREE = 3;
/**
 * More time is also unlikely to pay after no gain for `seconds`, and for `factor` times the search before the last
 * gain. More of either misses fewer late gains, and advises stopping later.
 */
const LONG_QUIET = { seconds: 120, factor: 10 };
/** The table shows the most hopeful tests, and counts the rest. */
const MOST_ROWS = 12;

/** The most urgent first, each with its answer to "Can I stop?". */
const ADVICE = {
  'no valid answer': { tone: 'bad', answer: 'Not yet.' },
  'failed: mend that first': { tone: 'bad', answer: 'Not yet.' },
  'worth it: still improving': { tone: 'good', answer: 'Not yet.' },
  'not run since an edit': { tone: 'doubtful', answer: 'Too soon to say.' },
  'new answer, not yet searched': { tone: 'doubtful', answer: 'Too soon to say.' },
  'may pay': { tone: 'doubtful', answer: 'Perhaps.' },
  'unlikely to pay': { tone: 'faint', answer: 'Probably.' },
  'no solver has more to do': { tone: 'faint', answer: 'Yes.' },
} as const;
type Advice = keyof typeof ADVICE;

export const STOP_ADVICE_COLUMNS = [
  left('test'),
  right('times found'),
  right('last gain after'),
  right('no gain for'),
  left('more time'),
];

/** `before` and `since` are the seconds of search before the test's last gain, and after it. */
interface TestAdvice {
  row: TestRow;
  before: number;
  since: number;
  advice: Advice;
}

/** Whether a test could still gain. */
export function isOpen({ status, hasFullMarks }: TestRow): boolean {
  return status !== 'optimal' && !hasFullMarks;
}

function adviceOn(row: TestRow, before: number, since: number): Advice {
  if (row.status !== 'valid') return 'no valid answer';
  if (row.failure) return 'failed: mend that first';
  if (row.isExhausted) return 'no solver has more to do';
  if (row.changed) return row.changed === 'code' ? 'not run since an edit' : 'new answer, not yet searched';
  if ((row.timesFound ?? 0) >= SEARCHES_THAT_AGREE) return 'unlikely to pay';
  // Slices double in length, so this is a gain in the last slice or so.
  if (since <= before && !row.isInherited) return 'worth it: still improving';
  const quiet = Math.min(since, row.secondsSinceEdit ?? since);
  return quiet >= Math.max(LONG_QUIET.seconds, LONG_QUIET.factor * before) ? 'unlikely to pay' : 'may pay';
}

/** The points that are left or, with no formula, how far the objective is behind. */
export function possibleGainOf(row: TestRow): number {
  if (!isShownByObjective(row)) return row.pointsLeft ?? 0;
  if (row.bestKnown === null) return row.gap ?? 0;
  return row.beatsBestKnown ? 0 : Math.abs(row.bestKnown - Number(row.objective));
}

/** Of the tests that could still gain, the most hopeful first. */
function adviceOnTests(tests: TestRow[]): TestAdvice[] {
  const rankOf = ({ advice }: TestAdvice): number => Object.keys(ADVICE).indexOf(advice);
  return tests
    .filter(isOpen)
    .map((row) => {
      const before = row.improvedAfterSeconds ?? row.seconds;
      const since = row.seconds - before;
      return { row, before, since, advice: adviceOn(row, before, since) };
    })
    .sort((one, other) => rankOf(one) - rankOf(other) || possibleGainOf(other.row) - possibleGainOf(one.row));
}

function adviceCell(advice: Advice): Cell {
  return { text: advice, tone: ADVICE[advice].tone };
}

function cellsOf({ row, before, since, advice }: TestAdvice): Cell[] {
  return [
    row.label,
    String(row.timesFound ?? '-'),
    row.status !== 'valid' || row.isInherited ? '-' : formatDuration(before),
    row.status !== 'valid' || row.changed === 'answer' ? '-' : formatDuration(since),
    adviceCell(advice),
  ];
}

/** The answer to "Can I stop?", and the evidence for it. */
export interface StopAdvice {
  answer: string;
  /** For STOP_ADVICE_COLUMNS. None if there is nothing to weigh. */
  rows: Cell[][];
  /** What goes under the rows. */
  notes: string[];
}

/** Undefined before the first run, and if no test could gain. */
export function stopAdviceOn(
  { tests, period, badInputs = [] }: HistoryReport,
  showsAll = false,
): StopAdvice | undefined {
  const advised = period ? adviceOnTests(tests) : [];
  if (advised.length === 0) return undefined;
  const answer =
    badInputs.length > 0
      ? `Not yet: ${plural(badInputs.length, 'input')} could not be used.`
      : ADVICE[advised[0].advice].answer;
  const weighed = advised.filter(({ advice }) => advice !== 'no solver has more to do');
  if (weighed.length === 0) return { answer: `${answer} No solver has more to do.`, rows: [], notes: [] };

  const shown = showsAll ? advised : weighed.slice(0, MOST_ROWS);
  const counts = [...Map.groupBy(advised.slice(shown.length), ({ advice }) => advice)].map(
    ([advice, { length }]): Cell[] => [`and ${length} more`, '', '', '', adviceCell(advice)],
  );
  const hasPointsLeft = advised.some(({ row }) => !isShownByObjective(row) && row.pointsLeft);
  const onLeft = hasPointsLeft ? ' "left" is the distance to full marks, which may be out of reach.' : '';
  const note = `That is evidence, not proof: "times found" counts independent searches that ended on this very objective.${onLeft}`;
  return { answer, rows: [...shown.map(cellsOf), ...counts], notes: [note] };
}
