import { type RunOptions, runWorkspace } from './commands/run/run.js';
import type { RunSummary } from './report/summary.js';

export { compare, type CompareOptions } from './commands/compare.js';
export { type Comparison } from './report/terminal/comparison.js';
export { check, report, type ReportOptions, type WorkspaceReport } from './commands/report.js';
export type { Report, TaskTotal, TestRow } from './report/rows.js';
export type { SearchOptions } from './commands/options.js';
export type { RunOptions } from './commands/run/run.js';
export { solve, type SolveOptions } from './commands/solve.js';
export type { CheckedMove, RunSummary, TestGain } from './report/summary.js';
export { source, type SourceOptions } from './commands/source.js';
export type { SourceSummary } from './report/terminal/versions.js';
export { work, type WorkOptions } from './commands/work.js';
export * from './adapters/api.js';
export { importAnswers, type ImportOptions } from './commands/import.js';
export { type ImportSummary } from './report/terminal/imported.js';
export { pack, type PackOptions, type PackSummary } from './commands/pack.js';
export type { RunRecord } from './store/records/run-log.js';
export type { WorkspaceOptions } from './store/inputs/selection.js';

/** Improves a workspace's answers until a limit is reached, the signal fires or all is proved optimal. */
export function run(options: RunOptions = {}): Promise<RunSummary> {
  return runWorkspace(options);
}
