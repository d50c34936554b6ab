import { formatDuration } from '../base/text/duration.js';
import { listed } from '../base/text/format.js';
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
/** The table shows the most hopeful tests, and the sentences count the rest. */
const MOST_ROWS = 12;

const ADVICE = ['worth it', 'may pay', 'unlikely to pay'] as const;
type Advice = (typeof ADVICE)[number];

const TONES = { 'worth it': 'good', 'may pay': 'doubtful', 'unlikely to pay': 'faint' } as const;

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

function adviceOn(timesFound: number, before: number, since: number): Advice {
  if (timesFound >= SEARCHES_THAT_AGREE) return 'unlikely to pay';
  // Slices double in length, so this is a gain in the last slice or so.
  if (since <= before) return 'worth it';
  return since >= Math.max(LONG_QUIET.seconds, LONG_QUIET.factor * before) ? 'unlikely to pay' : 'may pay';
}

/** The points that are left or, with no formula, how far the objective is behind. */
function possibleGainOf(row: TestRow): number {
  if (!isShownByObjective(row)) return row.pointsLeft ?? 0;
  if (row.bestKnown === null) return row.gap ?? 0;
  return row.beatsBestKnown ? 0 : Math.abs(row.bestKnown - Number(row.objective));
}

/** Of the tests that could still gain, the most hopeful first. */
function adviceOnTests(tests: TestRow[]): TestAdvice[] {
  const rankOf = ({ advice }: TestAdvice): number => ADVICE.indexOf(advice);
  return tests
    .filter(({ status, hasFullMarks }) => status === 'valid' && !hasFullMarks)
    .map((row) => {
      const before = row.improvedAfterSeconds ?? row.seconds;
      const since = row.seconds - before;
      return { row, before, since, advice: adviceOn(row.timesFound ?? 0, before, since) };
    })
    .sort((one, other) => rankOf(one) - rankOf(other) || possibleGainOf(other.row) - possibleGainOf(one.row));
}

/** Rows for STOP_ADVICE_COLUMNS. */
export function stopAdviceCells(tests: TestRow[]): Cell[][] {
  return adviceOnTests(tests)
    .slice(0, MOST_ROWS)
    .map(({ row, before, since, advice }) => [
      row.label,
      String(row.timesFound ?? '-'),
      formatDuration(before),
      formatDuration(since),
      { text: advice, tone: TONES[advice] },
    ]);
}

function answerFor(advised: TestAdvice[]): string {
  const [hopeful, unsure, settled] = ADVICE.map((advice) =>
    advised.filter((one) => one.advice === advice).map(({ row }) => row.label),
  );
  if (settled.length === advised.length)
    return 'Can I stop? Probably: more time is unlikely to pay on any test.';
  return [
    hopeful.length > 0
      ? `Can I stop? Not yet. Still improving, so worth more time: ${listed(hopeful)}.`
      : 'Can I stop? Perhaps.',
    unsure.length > 0
      ? `Quiet, but few searches agree on the answer, so more time may pay: ${listed(unsure)}.`
      : '',
    settled.length > 0 ? 'It is unlikely to pay on the rest.' : '',
  ]
    .filter(Boolean)
    .join(' ');
}

/** The sentences that go under the rows. */
export function stopAdviceRemarks(tests: TestRow[]): string[] {
  const advised = adviceOnTests(tests);
  if (advised.length === 0) return [];
  const hasPointsLeft = advised.some(({ row }) => !isShownByObjective(row) && row.pointsLeft);
  const onLeft = hasPointsLeft ? ' "left" is the distance to full marks, which may be out of reach.' : '';
  return [
    answerFor(advised),
    `That is evidence, not proof: "times found" counts independent searches that ended on this very objective.${onLeft}`,
  ];
}
