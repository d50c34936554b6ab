import { isShownByObjective } from '../tasks/figures.js';
import { formatDuration } from '../text/duration.js';
import { plural } from '../text/format.js';
import { listed } from '../text/list.js';
import type { Cell } from './cells.js';
import { left, right } from './columns.js';
import type { TestRow } from './rows.js';

/** Two searches may agree by luck. Asking for more would keep a user waiting on a test that is done. */
const SEARCHES_THAT_AGREE = 3;
/** Without such agreement, a test is given up on once it has been quiet for this long, and this many times what its last gain took. */
const LONG_QUIET = { seconds: 120, factor: 10 };
/** The table shows the most hopeful tests, and the sentences count the rest. */
const MOST_ROWS = 12;

const ADVICE = ['worth it', 'may pay', 'unlikely to pay'] as const;
type Advice = (typeof ADVICE)[number];

const TONES = { 'worth it': 'good', 'may pay': 'doubtful', 'unlikely to pay': 'faint' } as const;

export const OUTLOOK_COLUMNS = [
  left('test'),
  right('times found'),
  right('last gain after'),
  right('no gain for'),
  left('more time'),
];

/** The evidence on one test. Times are of search. */
interface Outlook {
  row: TestRow;
  before: number;
  since: number;
  advice: Advice;
}

function adviceOn(timesFound: number, before: number, since: number): Advice {
  if (timesFound >= SEARCHES_THAT_AGREE) return 'unlikely to pay';
  // Slices double in length, so this is a gain in the last slice or so.
  if (since <= before) return 'worth it';
  return since >= Math.max(LONG_QUIET.seconds, LONG_QUIET.factor * before) ? 'unlikely to pay' : 'may pay';
}

/** The points that are left or, with no formula, how far the objective is behind. */
function stakeOf(row: TestRow): number {
  if (!isShownByObjective(row)) return row.pointsLeft ?? 0;
  if (row.bestKnown === null) return row.gap ?? 0;
  return row.beatsBestKnown ? 0 : Math.abs(row.bestKnown - Number(row.objective));
}

/** Of the tests that could still gain, the most hopeful first. */
function outlooksOf(tests: TestRow[]): Outlook[] {
  const rankOf = ({ advice }: Outlook): number => ADVICE.indexOf(advice);
  return tests
    .filter(({ status, hasFullMarks }) => status === 'valid' && !hasFullMarks)
    .map((row) => {
      const before = row.improvedAfterSeconds ?? row.seconds;
      const since = row.seconds - before;
      return { row, before, since, advice: adviceOn(row.timesFound ?? 0, before, since) };
    })
    .sort((one, other) => rankOf(one) - rankOf(other) || stakeOf(other.row) - stakeOf(one.row));
}

/** Rows for OUTLOOK_COLUMNS. */
export function outlookCells(tests: TestRow[]): Cell[][] {
  return outlooksOf(tests)
    .slice(0, MOST_ROWS)
    .map(({ row, before, since, advice }) => [
      row.label,
      String(row.timesFound ?? '-'),
      formatDuration(before),
      formatDuration(since),
      { text: advice, tone: TONES[advice] },
    ]);
}

function answerFor(outlooks: Outlook[]): string {
  const [hopeful, unsure, settled] = ADVICE.map((advice) =>
    outlooks.filter((one) => one.advice === advice).map(({ row }) => row.label),
  );
  if (settled.length === outlooks.length)
    return 'Can I stop? Probably: more time is unlikely to pay on any test.';
  return [
    hopeful.length > 0
      ? `Can I stop? Not yet. Still improving, so worth more time: ${listed(hopeful)}.`
      : 'Can I stop? Perhaps.',
    unsure.length > 0
      ? `Quiet, but few searches agree on the answer, so more time may pay: ${listed(unsure)}.`
      : '',
    settled.length > 0 ? `It is unlikely to pay on the other ${plural(settled.length, 'test')}.` : '',
  ]
    .filter(Boolean)
    .join(' ');
}

/** The sentences that go under the rows. */
export function outlookRemarks(tests: TestRow[]): string[] {
  const outlooks = outlooksOf(tests);
  if (outlooks.length === 0) return [];
  const hasPointsLeft = outlooks.some(({ row }) => !isShownByObjective(row) && row.pointsLeft);
  const onLeft = hasPointsLeft ? ' "left" is the distance to full marks, which may be out of reach.' : '';
  return [
    answerFor(outlooks),
    `That is evidence, not proof: "times found" counts independent searches that ended on this very objective.${onLeft}`,
  ];
}
