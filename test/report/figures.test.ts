import { expect, it } from 'vitest';
import { looksRounded } from '../../src/base/text/spreadsheet.js';
import { beatsFigure } from '../../src/model/scoring.js';
import { changeCell, gainCell, objectiveCell, shortfallCell, textOf } from '../../src/report/cells.js';
import { runsCsv } from '../../src/report/csv.js';

it('shows no figure as zero that is not', () => {
  expect([3e-9, -0.00123456, 0.5, 12.345678, 2 ** 53].map(objectiveCell)).toEqual([
    '3e-9',
    '-0.001235',
    '0.50',
    '12.35',
    '9007199254740992',
  ]);
  const cells = [gainCell(0.00042, false), changeCell(-2e-12), shortfallCell(3e-9, 2e-9, 'minimize')];
  expect(cells.map(textOf)).toEqual(['+0.00042', '-2e-12', '1e-9 (50.0%)']);
  expect(textOf(shortfallCell(0.1 + 0.2, 0.3, 'minimize'))).toBe('0');
});

it("knows a spreadsheet's rounding", () => {
  const rounded = ['1.23457E+11', '1,23457E+11', '1.2E+12', '5.82E+06', '1.23457E-09'];
  const exact = ['123457000000', '1.23456789012E+11', '1.25E+02', '3e-9', '1e6', '2.55', 'many'];
  expect([...rounded, ...exact].filter(looksRounded)).toEqual(rounded);
});

it('does not beat a figure by its rounding', () => {
  const beats = (objective, figure) => beatsFigure('minimize', objective, figure);
  expect([beats(1234.5678, 1234.57), beats(0.3, 0.1 + 0.2)]).toEqual([false, false]);
  expect([beats(1234.56, 1234.57), beats(99.9, 100), beats(2e-9, 3e-9)]).toEqual([true, true, true]);
});

it("gives a run's gain in the objective in CSV", () => {
  expect(runsCsv([{ gain: 2100, objectiveGain: 168, selectors: [] }])).toMatch(
    /"objectiveGain"\n.*,2100,.*,168\n/,
  );
});
