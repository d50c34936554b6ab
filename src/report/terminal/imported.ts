import { plural, printable } from '../../base/text/format.js';
import {
  type Goal,
  isShownByObjective,
  type Objective,
  objectiveGain,
  type Scoring,
} from '../../model/scoring.js';
import { type Cell, changeCell, gainCell, objectiveCell } from '../cells.js';
import { alignColumns, left, paragraphs, right, type Screen } from '../columns.js';
import { verdictsOf } from '../remarks.js';

export interface ImportedTest {
  /** The test's selector. */
  label: string;
  file: string;
  /** Only a `better` answer is taken. */
  outcome: 'better' | 'no better' | 'invalid' | 'missing';
  ours: Objective | null;
  theirs: Objective | null;
  /** In points. */
  gain: number | null;
  isEstimate: boolean;
  goal: Goal;
  scoring: Scoring;
  verdict?: string;
  message?: string;
}

export interface ImportSummary {
  tests: ImportedTest[];
  /** For each file that is left out, the reason. */
  skipped: string[];
  /** Why each input that is left out could not be used. */
  badInputs: string[];
}

const COLUMNS = [left('test'), right('ours'), right('theirs'), right('gain'), left('')];

function gainOf(test: ImportedTest): Cell {
  const { goal, ours, theirs, gain, isEstimate } = test;
  return isShownByObjective(test)
    ? changeCell(objectiveGain(goal, ours, theirs), goal)
    : gainCell(gain, isEstimate);
}

function outcomeCell({ outcome, ours, theirs }: ImportedTest): Cell {
  if (outcome === 'better') return { text: 'taken', tone: 'good' };
  if (outcome === 'invalid') return { text: 'left: invalid', tone: 'bad' };
  if (outcome === 'missing') return 'left: the file has no answer';
  return ours === theirs ? 'left: as good as ours' : 'left: worse';
}

/** What an import took, and why it left the rest. */
export function importTable({ tests, skipped }: ImportSummary, screen: Screen): string {
  const rows = tests.map((test) => [
    test.label,
    objectiveCell(test.ours),
    objectiveCell(test.theirs),
    test.outcome === 'better' ? gainOf(test) : '',
    outcomeCell(test),
  ]);
  const taken = tests.filter(({ outcome }) => outcome === 'better').length;
  const remarks = [
    ...verdictsOf({ tests }),
    ...skipped,
    `Took ${taken} of ${plural(tests.length, 'answer')}.`,
  ];
  return paragraphs(alignColumns(COLUMNS, rows, screen), remarks.map(printable));
}
