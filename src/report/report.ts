import { loadTask } from '../tasks/registry.js';
import { readSource } from '../workspace/reading.js';
import { readLooseInput } from '../workspace/inputs.js';
import { openWorkspace, select, type WorkspaceOptions } from '../workspace/workspace.js';
import { type Report, reportOn } from './rows.js';

export interface WorkspaceReport extends Report {
  /** Why each input that is left out could not be used. */
  badInputs: string[];
}

/** Scores a workspace's saved answers. It writes nothing, so it is safe beside a run. */
export async function report(options: WorkspaceOptions = {}): Promise<WorkspaceReport> {
  const { selected, badInputs } = await openWorkspace(select(options));
  return { ...(await reportOn(selected)), badInputs };
}

/** Judges any answer file, with the reference file beside the input if there is one. */
export async function check(taskName: string, inputPath: string, outputPath: string): Promise<Report> {
  const ledger = readLooseInput(await loadTask(taskName), inputPath);
  await ledger.takeAnswers(readSource(outputPath), { isStrict: true });
  return reportOn(ledger.tests);
}
