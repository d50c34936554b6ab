import { plural, printable } from '../../base/text/format.js';
import { type Cell, changeCell, objectiveCell, pointsCell } from '../cells.js';
import { alignColumns, left, paragraphs, right, type Screen } from '../columns.js';
import { type Comparison, type SideFigures, SIGNIFICANCE } from '../comparison.js';

const COLUMNS = [
  left('test'),
  ...['A', 'B', 'B - A', 'A points', 'B points', 'wins', 'no answer'].map(right),
];

/** With n pairs, luck gives one side all of them once in 2^(n-1) times. */
const LEAST_PAIRS = Math.ceil(1 - Math.log2(SIGNIFICANCE));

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

function verdictOf({ sides, tests, better, pValue }: Comparison): string {
  const count = tests.reduce((sum, { pairs }) => sum + pairs.length, 0);
  const evidence = `${plural(count, 'pair')}, p ${pValue < 0.001 ? '< 0.001' : `= ${pValue.toPrecision(2)}`}`;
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
  return paragraphs(
    [`A: ${sides[0]}`, `B: ${sides[1]}`].map(printable),
    alignColumns(COLUMNS, rows, screen),
    [verdictOf(comparison), ...kept].map(printable),
  );
}
