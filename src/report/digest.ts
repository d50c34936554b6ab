// What a reader is shown of many tests. JSON and CSV always have them all.

import { plural } from '../base/text/format.js';
import { shownGainOf, type TestRow } from './rows.js';
import { isOpen, possibleGainOf } from './stop-advice.js';

/** With more tests than this, each list of them shows only so many. */
export const DIGEST = { fromTests: 50, shown: 10 };

export function isDigest(tests: unknown[], showsAll = false): boolean {
  return !showsAll && tests.length > DIGEST.fromTests;
}

export function restNote(count: number, flags = '--all'): string {
  return `and ${count} more: ratchet report ${flags} shows them`;
}

export function firstLines(lines: string[]): string[] {
  const rest = lines.length - DIGEST.shown;
  return rest > 0 ? [...lines.slice(0, DIGEST.shown), restNote(rest)] : lines;
}

/** What most needs a reader's eye has the lowest. */
function urgencyOf(row: TestRow): number {
  const signs = [
    row.status === 'invalid' || row.reference?.agrees === false,
    isOpen(row) && row.failure !== null,
    row.beatsBestKnown,
    row.status === 'missing',
    isOpen(row),
    true,
  ];
  return signs.indexOf(true);
}

function changeIn(row: TestRow): number {
  return Math.abs(shownGainOf(row) ?? 0);
}

/** Of one task's tests: those in trouble, new records, those with most to gain, and those that moved most. */
export function testsThatMatter(tests: TestRow[]): TestRow[] {
  if (tests.length <= DIGEST.shown) return tests;
  return tests
    .toSorted(
      (one, other) =>
        urgencyOf(one) - urgencyOf(other) ||
        possibleGainOf(other) - possibleGainOf(one) ||
        changeIn(other) - changeIn(one),
    )
    .slice(0, DIGEST.shown);
}

/** As in `1000 tests: 990 valid, 10 missing`. */
export function countsOf(tests: TestRow[]): string {
  const counts = [...Map.groupBy(tests, ({ status }) => status)]
    .sort(([, one], [, other]) => other.length - one.length)
    .map(([status, { length }]) => `${length} ${status}`);
  return `${plural(tests.length, 'test')}: ${counts.join(', ')}`;
}
