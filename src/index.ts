import { type RunOptions, runWorkspace } from './run/run.js';
import type { RunSummary } from './run/summary.js';

export { compare, type CompareOptions, type Comparison } from './report/comparison.js';
export { check, report, type ReportOptions, type WorkspaceReport } from './report/report.js';
export type { Report, TaskTotal, TestRow } from './report/rows.js';
export type { SearchOptions } from './run/options.js';
export type { RunOptions } from './run/run.js';
export { solve, type SolveOptions } from './run/solve.js';
export type { CheckedMove, RunSummary, TestGain } from './run/summary.js';
export { work, type WorkOptions } from './run/work.js';
export * from './tasks/api.js';
export { importAnswers, type ImportOptions, type ImportSummary } from './workspace/import.js';
export { pack, type PackOptions, type PackSummary } from './workspace/pack.js';
export type { RunRecord } from './workspace/run-log.js';
export type { WorkspaceOptions } from './workspace/workspace.js';

/** Improves a workspace's answers until a limit is reached, the signal fires or all is proved optimal. */
export function run(options: RunOptions = {}): Promise<RunSummary> {
  return runWorkspace(options);
}
