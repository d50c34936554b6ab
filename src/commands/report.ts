import { dirname } from 'node:path';
import { UserError } from '../base/errors.js';
import { editsIn, type ReportWithEdits } from '../report/edits.js';
import { type Period, type Report, reportOn, searchFiguresOf } from '../report/rows.js';
import { tryCopies, warnOfBetterCopies } from '../store/answers/restore.js';
import { readRawFile } from '../store/files/reading.js';
import { BestKnown } from '../store/inputs/best-known.js';
import { takeAnswers } from '../store/inputs/input-tests.js';
import { readLooseInput } from '../store/inputs/inputs.js';
import { select, type WorkspaceOptions } from '../store/inputs/selection.js';
import type { RunRecord } from '../store/records/run-log.js';
import { ScoreFile } from '../store/records/score-file.js';
import { prepareToScore, type TestEntry } from '../store/test-entry.js';
import { openWorkspace, type Workspace } from '../store/workspace.js';
import { Registry } from '../tasks/registry.js';

export interface ReportOptions extends WorkspaceOptions {
  /** Measures gains from the end of this run. By default they are the last run's. */
  since?: number;
  /** Also writes the page here. */
  html?: string;
  /** The page shows every test, however many there are. */
  all?: boolean;
}

export interface WorkspaceReport extends ReportWithEdits {
  /** Why each input that is left out could not be used. */
  badInputs: string[];
}

function periodOf(runs: RunRecord[], since: number | undefined): Period | null {
  const last = runs.at(-1)?.run;
  if (since === undefined) return last === undefined ? null : { kind: 'in', run: last };
  if (runs.some(({ run }) => run === since)) return { kind: 'since', run: since };
  throw new UserError(`there is no run ${since}: ratchet report --runs lists them`);
}

export function reportWithHistory(
  { root, log: { runs } }: Pick<Workspace, 'root' | 'log'>,
  tests: TestEntry[],
  since?: number,
): ReportWithEdits {
  const period = periodOf(runs, since);
  return { ...reportOn(tests, period, runs.at(-1)), period, runs, edits: editsIn(root, tests) };
}

function hasFallenBack({ best, record }: TestEntry): boolean {
  return record.bestSeen !== (best?.objective ?? null);
}

/** Scores a workspace's saved answers. It changes no answer and no record, so it is safe beside a run. */
export async function report(options: ReportOptions = {}): Promise<WorkspaceReport> {
  const { root, inputs, selected, log, badInputs } = await openWorkspace(select(options), {
    isAfresh: false,
  });
  await prepareToScore(selected);
  for (const stored of inputs.filter(({ tests }) => tests.some(hasFallenBack)))
    warnOfBetterCopies(stored, await tryCopies(stored));
  const result = { ...reportWithHistory({ root, log }, selected, options.since), badInputs };
  if (options.html !== undefined) {
    const { writePage } = await import('../report/page/page.js');
    await writePage(options.html, result, selected, { showsAll: options.all });
  }
  if (selected.length === 1) {
    Object.assign(result.tests[0], searchFiguresOf(selected[0]));
  }
  return result;
}

/** Judges any answer file, with the reference file beside the input if there is one. */
export async function check(
  taskName: string,
  inputPath: string,
  outputPath: string,
  { workspace = '.', onWarning: warn = () => undefined }: Omit<WorkspaceOptions, 'selectors'> = {},
): Promise<Report> {
  const task = await new Registry(workspace, { warn }).load(taskName);
  const { figuresFor } = new BestKnown(dirname(inputPath), warn);
  const read = readLooseInput(task, inputPath, { warn, figuresFor });
  if (task.isOwn) new ScoreFile(workspace, read).loadBestSeen();
  await takeAnswers(read, readRawFile(outputPath), 'file', { isStrict: true });
  await prepareToScore(read.tests);
  return reportOn(read.tests, null);
}
