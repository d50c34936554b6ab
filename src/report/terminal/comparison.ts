import { plural, printable } from '../../base/text/format.js';
import type { Goal } from '../../model/scoring.js';
import { type Cell, changeCell, objectiveCell, pointsCell } from '../cells.js';
import { alignColumns, left, paragraphs, right, type Screen } from '../columns.js';
import { describeEvidence, LEAST_PAIRS, type SideFigures, type Weighing } from '../comparison.js';
import type { RunSummary } from '../summary.js';

export interface Comparison extends Weighing {
  sides: [string, string];
  goal: Goal;
  run: RunSummary;
}

const COLUMNS = [
  left('test'),
  ...['A', 'B', 'B - A', 'A points', 'B points', 'wins', 'no answer'].map(right),
];

function rowOf(label: Cell, [first, second]: SideFigures[], { goal }: Comparison): Cell[] {
  const isWhole = first.objective !== null && second.objective !== null;
  return [
    label,
    objectiveCell(first.objective),
    objectiveCell(second.objective),
    changeCell(isWhole ? Number(second.objective) - Number(first.objective) : null, goal),
    pointsCell(first.score, false),
    pointsCell(second.score, false),
    `${first.wins} : ${second.wins}`,
    first.failures + second.failures > 0 ? `${first.failures} : ${second.failures}` : '',
  ];
}

function verdictOf({ sides, better, pValue }: Comparison, count: number): string {
  const evidence = describeEvidence(count, pValue);
  if (better !== null)
    return `${'AB'[better]} (${sides[better]}) is better, by more than noise (${evidence}).`;
  if (count < LEAST_PAIRS)
    return `No verdict: that takes ${LEAST_PAIRS} pairs at least, and there were ${count}.`;
  return `No difference beyond noise (${evidence}). More --seeds can show a smaller one.`;
}

/** Each side's mean on each test, the totals, and the verdict. */
export function comparisonTable(comparison: Comparison, screen: Screen): string {
  const { sides, tests, totals, run } = comparison;
  const rows = [
    ...tests.map((test) => rowOf(test.label, test.sides, comparison)),
    rowOf({ text: 'total', tone: 'strong' }, totals, comparison),
  ];
  const improved = run.tests.filter(({ before, after }) => before !== after).length;
  const kept = improved > 0 ? [`Kept a better answer to ${plural(improved, 'test')}.`] : [];
  const count = tests.reduce((sum, { pairs }) => sum + pairs.length, 0);
  const failed = totals.flatMap(({ failures }, side) =>
    failures > 0 ? [`${'AB'[side]} gave no valid answer in ${failures} of ${plural(count, 'pair')}.`] : [],
  );
  return paragraphs(
    [`A: ${sides[0]}`, `B: ${sides[1]}`].map(printable),
    alignColumns(COLUMNS, rows, screen),
    [verdictOf(comparison, count), ...failed, ...kept].map(printable),
  );
}
