import { groupBy } from '../base/collections.js';
import { formatDuration } from '../base/text/duration.js';
import { listed, plural } from '../base/text/format.js';
import { isShownByObjective } from '../model/scoring.js';
import type { Cell } from './cells.js';
import { left, right } from './columns.js';
import type { TestRow } from './rows.js';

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

/** The most urgent first, each with its answer to "Can I stop?" and the words before its tests. */
const ADVICE = {
  'no answer': { tone: 'bad', answer: 'Not yet.', says: 'No valid answer' },
  failed: { tone: 'bad', answer: 'Not yet.', says: 'The search failed, so mend that first' },
  'worth it': { tone: 'good', answer: 'Not yet.', says: 'Still improving, so worth more time' },
  'edited since': { tone: 'doubtful', answer: 'Too soon to say.', says: 'Not run since an edit' },
  'new answer': {
    tone: 'doubtful',
    answer: 'Too soon to say.',
    says: 'Not searched since the answer was imported or judged anew',
  },
  'may pay': {
    tone: 'doubtful',
    answer: 'Perhaps.',
    says: 'Quiet, but few searches agree on the answer, so more time may pay',
  },
  'unlikely to pay': {
    tone: 'faint',
    answer: 'Probably: more time is unlikely to pay on any test.',
    says: '',
  },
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
  if (row.status !== 'valid') return 'no answer';
  if (row.failure) return 'failed';
  if (row.changed) return row.changed === 'code' ? 'edited since' : 'new answer';
  if ((row.timesFound ?? 0) >= SEARCHES_THAT_AGREE) return 'unlikely to pay';
  // Slices double in length, so this is a gain in the last slice or so.
  if (since <= before && !row.isInherited) return 'worth it';
  const quiet = Math.min(since, row.secondsSinceEdit ?? since);
  return quiet >= Math.max(LONG_QUIET.seconds, LONG_QUIET.factor * before) ? 'unlikely to pay' : 'may pay';
}

/** The points that are left or, with no formula, how far the objective is behind. */
function possibleGainOf(row: TestRow): number {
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

/** Rows for STOP_ADVICE_COLUMNS. */
export function stopAdviceCells(tests: TestRow[]): Cell[][] {
  const advised = adviceOnTests(tests);
  const rows = advised
    .slice(0, MOST_ROWS)
    .map(({ row, before, since, advice }): Cell[] => [
      row.label,
      String(row.timesFound ?? '-'),
      row.status !== 'valid' || row.isInherited ? '-' : formatDuration(before),
      row.status !== 'valid' || row.changed === 'answer' ? '-' : formatDuration(since),
      { text: advice, tone: ADVICE[advice].tone },
    ]);
  const leftOut = advised.length - rows.length;
  return leftOut > 0 ? [...rows, [`and ${leftOut} more`, '', '', '', '']] : rows;
}

function answerFor(advised: TestAdvice[], unusable: number): string {
  const sentences = [...groupBy(advised, ({ advice }) => advice)].map(([advice, own]) =>
    advice === 'unlikely to pay'
      ? 'It is unlikely to pay on the rest.'
      : `${ADVICE[advice].says}: ${listed(own.map(({ row }) => row.label))}.`,
  );
  if (unusable > 0)
    return [`Not yet. ${plural(unusable, 'input')} could not be used.`, ...sentences].join(' ');
  const { answer, says } = ADVICE[advised[0].advice];
  return says ? [answer, ...sentences].join(' ') : answer;
}

/** The sentences that go under the rows. `unusable` counts the inputs that have no row. */
export function stopAdviceRemarks(tests: TestRow[], unusable = 0): string[] {
  const advised = adviceOnTests(tests);
  if (advised.length === 0) return [];
  const hasPointsLeft = advised.some(({ row }) => !isShownByObjective(row) && row.pointsLeft);
  const onLeft = hasPointsLeft ? ' "left" is the distance to full marks, which may be out of reach.' : '';
  return [
    `Can I stop? ${answerFor(advised, unusable)}`,
    `That is evidence, not proof: "times found" counts independent searches that ended on this very objective.${onLeft}`,
  ];
}
