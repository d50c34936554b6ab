import type { CommandModule } from 'yargs';
import { report, type WorkspaceReport } from '../../commands/report.js';
import type { Report } from '../../report/rows.js';
import { runsTable } from '../../report/runs.js';
import { reportTable } from '../../report/terminal/table.js';
import { countFlag, type GlobalFlags, jsonFlag, selectorsArgument, textFlag } from '../flags.js';
import { EXIT, print, printJson, tell } from '../output.js';
import { screen } from '../screen.js';

interface ReportFlags extends GlobalFlags {
  selectors?: string[];
  json?: boolean;
  csv?: boolean;
  html?: string;
  runs?: boolean;
  all?: boolean;
  since?: number;
}

export function exitCodeOf({ tests }: Report): number {
  return tests.some(({ status }) => status === 'invalid') ? EXIT.invalid : EXIT.done;
}

async function show(result: WorkspaceReport, { json, csv, html, runs, all }: ReportFlags): Promise<void> {
  if (json) printJson(runs ? { runs: result.runs } : result);
  else if (csv) {
    const { runsCsv, testsCsv } = await import('../../report/csv.js');
    print(runs ? runsCsv(result.runs) : testsCsv(result));
  } else if (runs) print(runsTable(result.runs, screen()));
  else if (html === undefined) print(reportTable(result, screen(), all));
  if (html !== undefined) tell(`wrote ${html}`);
}

export const reportCommand: CommandModule<GlobalFlags, ReportFlags> = {
  command: 'report [selectors..]',
  describe: "Show each test's score; safe beside a run",
  builder: (yargs) =>
    yargs
      .positional('selectors', selectorsArgument)
      .option('json', jsonFlag)
      .option('csv', { describe: 'Print CSV', type: 'boolean', conflicts: 'json' })
      .option(
        'html',
        textFlag('html', 'Write a page with charts to this file', 'a file, as in --html report.html'),
      )
      .option('all', { describe: 'Show every test, however many there are', type: 'boolean' })
      .option('runs', { describe: 'List past runs', type: 'boolean' })
      .option(
        'since',
        countFlag('since', 'Measure gains from the end of this run', 1, Number.MAX_SAFE_INTEGER, 3),
      )
      .example('$0 report', 'A table of the tests')
      .example('$0 report katamari/K1#2', "One test's details and history")
      .example('$0 report --html report.html', 'A page with charts')
      .example('$0 report --since 3 --csv', 'What was gained after run 3, for a spreadsheet'),

  async handler(flags) {
    const { workspace, selectors, since, html, all } = flags;
    const result = await report({ workspace, selectors, since, html, all, onWarning: tell });
    await show(result, flags);
    process.exitCode = result.badInputs.length > 0 ? EXIT.badInput : exitCodeOf(result);
  },
};
