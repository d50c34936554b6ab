import { readFileSync } from 'node:fs';
import { formatMoment } from '../../base/text/duration.js';
import { formatValues } from '../../model/parameters.js';
import type { Picture } from '../../model/picture.js';
import { isShownByObjective } from '../../model/scoring.js';
import { writeResult } from '../../store/files/replace-file.js';
import type { TestEntry } from '../../store/test-entry.js';
import { type Cell, objectiveCell, pointsCell, textOf, toneOf } from '../cells.js';
import { type Column, left } from '../columns.js';
import { countsOf, isDigest, restNote, testsThatMatter } from '../digest.js';
import { describeEdit, type ReportWithEdits } from '../edits.js';
import { remarksOn } from '../remarks.js';
import { type HistoryReport, searchFiguresOf, type TaskTotal, type TestRow } from '../rows.js';
import { RUN_COLUMNS, runCells } from '../runs.js';
import { SOLVER_COLUMNS, solverCells } from '../solvers.js';
import { STOP_ADVICE_COLUMNS, stopAdviceOn } from '../stop-advice.js';
import { TERM_COLUMNS, termCells } from '../terms.js';
import {
  gainTotalCell,
  IMPROVED,
  POINTS_COLUMNS,
  TEST_COLUMNS,
  type TestColumn,
  titledFor,
} from '../test-columns.js';
import { convergenceOf } from './convergence.js';
import { Html, html, jsonElement } from './html.js';
import { trialPicturesOf } from './trials.js';

const RELOAD_SECONDS = 30;
const NO_NETWORK = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

/** Points come first, where a phone shows them. A page is read long after it is written, so it gives times, not ages. */
const COLUMNS = [...new Set([...POINTS_COLUMNS, ...TEST_COLUMNS])].map((column): TestColumn =>
  column === IMPROVED
    ? { ...column, cell: ({ improvedAt }) => (improvedAt ? formatMoment(improvedAt) : '') }
    : column,
);

/** The build puts the styles and the chart library beside the compiled browser scripts. */
function inlined(tag: string, file: string, attributes = ''): Html {
  return new Html(
    `<${tag}${attributes}>${readFileSync(new URL(`browser/${file}`, import.meta.url), 'utf8')}</${tag}>`,
  );
}

function toned(cell: Cell): Html {
  const tone = toneOf(cell);
  return tone ? html`<span class="${tone}">${textOf(cell)}</span>` : html`${textOf(cell)}`;
}

function headlineOf(total: TaskTotal): Html {
  if (isShownByObjective(total)) {
    const bestKnown = total.bestKnown === null ? '' : `, best known ${objectiveCell(total.bestKnown)}`;
    return html`<strong>${objectiveCell(total.objective)}</strong> in all${bestKnown}`;
  }
  const outOf = total.maxScore === null ? 'points' : `of ${total.maxScore}`;
  return html`<strong>${pointsCell(total.score, total.isEstimate)}</strong> ${outOf}`;
}

function totalCard(total: TaskTotal, tests: TestRow[]): Html {
  const own = tests.filter(({ task }) => task === total.task);
  const optimal = `${own.filter(({ status }) => status === 'optimal').length} of ${own.length}`;
  const gain = gainTotalCell(total);
  const figures =
    total.score === null && total.maxScore === null
      ? html`<p><strong>${optimal}</strong> solved</p>`
      : html`<p>${headlineOf(total)}</p>
          <p>${textOf(gain) === '' ? '' : html`gain ${toned(gain)}, `}${optimal} optimal</p>`;
  return html`<li>
    <h2>${total.task}</h2>
    ${figures}
  </li>`;
}

function dataCell({ align }: Column, cell: Cell, rank?: number | string | null): Html {
  const sortKey = rank === undefined ? '' : html` data-rank="${rank ?? ''}"`;
  return html`<td class="${align}" ${sortKey}>${toned(cell)}</td>`;
}

/** `ranks` are by column title, for the cells whose text would sort wrongly. */
function dataCells(columns: Column[], cells: Cell[], ranks: Record<string, number | null> = {}): Html[] {
  return columns.map((column, place) => dataCell(column, cells[place], ranks[column.title]));
}

function table(id: string, columns: Column[], rows: Html[][], isSortable = true): Html {
  const titles = columns.map(({ title, align }) => {
    const label = isSortable ? html`<button>${title}</button>` : title;
    return html`<th scope="col" class="${align}">${label}</th>`;
  });
  const [head, ...body] = [titles, ...rows].map(
    (cells) =>
      html`<tr>
        ${cells}
      </tr>`,
  );
  return html`<div class="scrolling">
    <table id="${id}">
      <thead>
        ${head}
      </thead>
      <tbody>
        ${body}
      </tbody>
    </table>
  </div>`;
}

function testCells(row: TestRow, columns: TestColumn[], anchor: string | null): Html[] {
  const name = anchor ? html`<a href="#${anchor}">${row.label}</a>` : row.label;
  const figures = columns.map((column) => dataCell(column, column.cell(row), column.rank?.(row)));
  return [html`<th scope="row">${name}</th>`, ...figures];
}

function runsSection({ runs }: HistoryReport): Html | string {
  if (runs.length === 0) return '';
  const rows = runs.map((run) =>
    dataCells(RUN_COLUMNS, runCells(run), { took: run.seconds, gain: run.objectiveGain ?? run.gain }),
  );
  return html`<details>
    <summary>Past runs</summary>
    ${table('runs', RUN_COLUMNS, rows.reverse())}
  </details>`;
}

function editsSection({ edits }: ReportWithEdits): Html | string {
  if (edits.length === 0) return '';
  return html`<h2>Did my edit help?</h2>
    <ul id="edits">
      ${edits.map((edit) => html`<li>${describeEdit(edit)}</li>`)}
    </ul>`;
}

function stopAdviceSection(report: HistoryReport, showsAll: boolean): Html | string {
  const advice = stopAdviceOn(report, showsAll);
  if (!advice) return '';
  const rows = advice.rows.map((cells) => dataCells(STOP_ADVICE_COLUMNS, cells));
  return html`<h2>Can I stop? ${advice.answer}</h2>
    ${rows.length > 0 ? table('outlook', STOP_ADVICE_COLUMNS, rows, false) : ''}
    ${advice.notes.map((note) => html`<p class="faint">${note}</p>`)}`;
}

function solversSection({ task, solvers }: TaskTotal, index: number): Html | string {
  if (solvers.length === 0) return '';
  const columns = SOLVER_COLUMNS.filter(({ title }) => title !== 'tuned to');
  const rows = solverCells(solvers).map((cells, row) =>
    dataCells(columns, cells, { time: solvers[row].seconds, share: solvers[row].seconds }),
  );
  return html`<h2>Solvers of ${task}</h2>
    ${table(`solvers-${index + 1}`, columns, rows)}`;
}

function fact(title: string, value: Html | string): Html {
  return html`<div>
    <dt>${title}</dt>
    <dd>${value}</dd>
  </div>`;
}

function testSection(row: TestRow, columns: TestColumn[], anchor: string, pictures: Picture[]): Html {
  const terms = termCells(row).map((cells) => dataCells(TERM_COLUMNS, cells));
  const parameters = formatValues(row.foundBy?.parameters ?? {});
  const facts = [
    ...columns
      .filter((column) => textOf(column.cell(row)) !== '')
      .map((column) => fact(column.title, toned(column.cell(row)))),
    ...(parameters === '' ? [] : [fact('found with', parameters)]),
    ...row.solvers.flatMap(({ solver, tuned }) =>
      tuned ? [fact(`${solver} is tuned to`, formatValues(tuned))] : [],
    ),
    ...Object.entries(row.fitted ?? {}).map(([title, figure]) => fact(title, String(figure))),
  ];
  return html`<section id="${anchor}">
    <h2>${row.label}</h2>
    <dl>${facts}</dl>
    ${terms.length > 0 ? table(`${anchor}-terms`, TERM_COLUMNS, terms, false) : ''}
    ${pictures.length > 0 ? html`<div class="pictures">${jsonElement(pictures)}</div>` : ''}
  </section>`;
}

function picturesOfAnswer(test: TestEntry): Picture[] {
  const { task, instance, best } = test;
  return best && task.draw ? task.draw(instance, task.readAnswer(instance, best.source), test.assess()) : [];
}

/** One task's table, and a section for each test in it that has terms or pictures. `places` are those in `entries`. */
function taskParts(
  own: TestRow[],
  shown: TestRow[],
  places: Map<TestRow, number>,
  entries: TestEntry[],
): { table: Html; sections: Html[] } {
  const columns = titledFor(COLUMNS, own).filter((column) =>
    shown.some((row) => textOf(column.cell(row)) !== ''),
  );
  const sections: Html[] = [];
  const rows = shown.map((brief) => {
    const place = places.get(brief) ?? 0;
    const entry = entries[place];
    const row = { ...brief, ...searchFiguresOf(entry) };
    const pictures = [
      ...convergenceOf(entry.record, entry.task.goal),
      ...trialPicturesOf(entry),
      ...picturesOfAnswer(entry),
    ];
    const anchor = row.terms.length + pictures.length > 0 ? `test-${place + 1}` : null;
    if (anchor) sections.push(testSection(row, columns, anchor, pictures));
    return testCells(row, columns, anchor);
  });
  const rest = own.length - shown.length;
  const note = (text: string): Html | string => (rest > 0 ? html`<p class="faint">${text}</p>` : '');
  const { task } = own[0];
  return {
    table: html`${note(`${task} has ${countsOf(own)}`)}
    ${table(`tests-${task}`, [left(task), ...columns], rows)} ${note(restNote(rest, '--html FILE --all'))}`,
    sections,
  };
}

/** Writes the report as one page that needs no network. `entries` are the report's tests, in the same order. */
export async function writePage(
  path: string,
  report: ReportWithEdits,
  entries: TestEntry[],
  { isLive = false, showsAll = false } = {},
): Promise<void> {
  const { totals, tests } = report;
  const places = new Map(tests.map((row, place) => [row, place]));
  const tasks = [...Map.groupBy(tests, ({ task }) => task).values()].map((own) =>
    taskParts(own, isDigest(tests, showsAll) ? testsThatMatter(own) : own, places, entries),
  );
  const page = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="${NO_NETWORK}" />
        ${isLive ? html`<meta http-equiv="refresh" content="${RELOAD_SECONDS}" />` : ''}
        <title>Ratchet report</title>
        <link rel="icon" href="data:," />
        ${inlined('style', 'page.css')}
      </head>
      <body>
        <header>
          <h1>Ratchet report</h1>
          <p class="faint">${formatMoment(new Date().toISOString())}${isLive ? ', during a run' : ''}</p>
        </header>
        <ul class="totals">
          ${totals.map((total) => totalCard(total, tests))}
        </ul>
        <div id="tests">${tasks.map((task) => task.table)}</div>
        <ul class="remarks">
          ${remarksOn(report, showsAll).map((remark) => html`<li>${remark}</li>`)}
        </ul>
        ${editsSection(report)} ${stopAdviceSection(report, showsAll)} ${totals.map(solversSection)}
        ${runsSection(report)} ${tasks.map((task) => task.sections)}
        ${['d3.min.js', 'plot.umd.min.js'].map((file) => inlined('script', file))}
        ${['sorting.js', 'charts.js'].map((file) => inlined('script', file, ' type="module"'))}
      </body>
    </html>`;
  await writeResult(path, page.markup);
}
