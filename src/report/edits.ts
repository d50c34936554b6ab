import { sumBy } from '../base/collections.js';
import { plural } from '../base/text/format.js';
import { solverRecordIn } from '../model/record.js';
import { sumOf } from '../model/scoring.js';
import type { Solver } from '../model/solver.js';
import { pairsOn, versionBefore } from '../schedule/samples.js';
import { readVersions, type VersionEntry } from '../store/records/versions.js';
import type { TestEntry } from '../store/test-entry.js';
import { changeCell, textOf } from './cells.js';
import { describeEvidence, LEAST_PAIRS, type PairedResults, weigh } from './comparison.js';
import type { HistoryReport } from './rows.js';

/** How a solver's present version does against the one before, in slices from scratch with the same seeds. */
export interface Edit {
  task: string;
  solver: string;
  /** As `ratchet source` numbers them. Null for one that has yet to run, or is no longer kept. */
  version: number | null;
  previous: number | null;
  verdict: 'better' | 'worse' | 'same' | 'within noise' | 'too few pairs' | 'no pairs';
  /** Tests. */
  won: number;
  lost: number;
  tied: number;
  /** In the sum of the tests' means, over the pairs in which both gave an answer. */
  objectiveChange: number | null;
  /** Null where the task has no formula. */
  scoreChange: number | null;
  /** The pairs in which the version before, and the present one, gave no valid answer. */
  failures: number[];
  /** Null for a `once` solver, whose results have no noise. */
  pValue: number | null;
  /** The two were judged by different code, which may be all that sets them apart. */
  hasOtherRules: boolean;
  /** Each pair holds the objective of the version before, then that of the present one. */
  tests: { label: string; pairs: (number | null)[][] }[];
}

export interface ReportWithEdits extends HistoryReport {
  edits: Edit[];
}

const VERDICTS: Record<Edit['verdict'], string> = {
  better: 'is better than',
  worse: 'is worse than',
  same: 'gives the same results as',
  'within noise': 'is within noise of',
  'too few pairs': 'cannot yet be told from',
  'no pairs': 'has no results to pair with',
};

/** A solver's version goes by the first version of its task that has it. */
export function firstWith(
  archive: VersionEntry[],
  solver: string,
  version?: string,
): VersionEntry | undefined {
  return archive
    .toSorted((one, other) => one.number - other.number)
    .find(({ solvers }) => solvers[solver] === version);
}

/** Undefined if the solver has had no other version on these tests, which are of one task. */
export function editOf(root: string, tests: TestEntry[], { name, isOnce }: Solver): Edit | undefined {
  const before = versionBefore(tests, name);
  if (before === undefined) return undefined;
  const { task } = tests[0];
  const results = tests.map((test): PairedResults => {
    const pairs = pairsOn(test, name, before).flatMap(([old, again]) =>
      again ? [[old.objective, again.objective]] : [],
    );
    return { test, pairs, parameters: [] };
  });
  const weighed = weigh(results, isOnce);
  const { leads, better, totals } = weighed;
  const count = sumBy(results, ({ pairs }) => pairs.length);
  const answered = weigh(
    results.map((one) => ({ ...one, pairs: one.pairs.filter((pair) => !pair.includes(null)) })),
    true,
  );
  const changeIn = (figure: 'objective' | 'score'): number | null => {
    const [from, to] = answered.totals.map((side) => side[figure]);
    return from === null || to === null ? null : to - from;
  };

  function verdictOf(): Edit['verdict'] {
    if (count === 0) return 'no pairs';
    if (better !== null) return better === 1 ? 'better' : 'worse';
    if (totals.every(({ wins }) => wins === 0)) return 'same';
    return count < LEAST_PAIRS && !isOnce ? 'too few pairs' : 'within noise';
  }

  const archive = readVersions(root, task.name);
  const present = task.code?.solvers[name];
  const hasRun = tests.some(
    ({ record }) => solverRecordIn(record, name).versions?.at(-1)?.version === present,
  );
  // A version is archived a moment after it begins to run.
  const coming = hasRun ? 1 + Math.max(0, ...archive.map(({ number }) => number)) : null;
  return {
    task: task.name,
    solver: name,
    version: firstWith(archive, name, present)?.number ?? coming,
    previous: firstWith(archive, name, before)?.number ?? null,
    verdict: verdictOf(),
    won: leads.filter((lead) => lead < 0).length,
    lost: leads.filter((lead) => lead > 0).length,
    tied: leads.filter((lead) => lead === 0).length,
    objectiveChange: changeIn('objective'),
    scoreChange: changeIn('score'),
    failures: totals.map(({ failures }) => failures),
    pValue: isOnce ? null : weighed.pValue,
    hasOtherRules: tests.some((test) =>
      pairsOn(test, name, before).some(([old, again]) => again && again.rules !== old.rules),
    ),
    tests: weighed.tests.map(({ label, pairs }) => ({ label, pairs })),
  };
}

export function editsIn(root: string, tests: TestEntry[]): Edit[] {
  return [...Map.groupBy(tests, ({ task }) => task)].flatMap(([task, own]) =>
    task.solvers.flatMap((solver) => editOf(root, own, solver) ?? []),
  );
}

export function describeEdit(edit: Edit): string {
  const { task, solver, version, previous, verdict, won, lost, tied, failures, pValue } = edit;
  const present = version === null ? `the edited ${solver}` : `${solver}@${version}`;
  const earlier = previous === null ? 'its version before' : `${solver}@${previous}`;
  const start = `${task}: ${present} ${VERDICTS[verdict]} ${earlier}`;
  const advice = previous === null ? '' : `; to run both: ratchet compare ${task} ${earlier} ${solver}`;
  if (verdict === 'no pairs') return start + advice;

  const pairs = sumOf(edit.tests.map((test) => test.pairs.length)) ?? 0;
  const [total, points] = [edit.objectiveChange, edit.scoreChange].map((change) =>
    textOf(changeCell(change)),
  );
  const facts = [
    `${plural(won, 'test')} won, ${lost} lost`,
    tied > 0 && `${tied} tied`,
    total && `total ${total}`,
    points && `points ${points}`,
    failures.some(Boolean) && `no answer in ${plural(failures[1], 'pair')} against ${failures[0]} before`,
  ];
  const isBeyond = verdict === 'better' || verdict === 'worse';
  const evidence = pValue === null ? 'it runs once, so there is no noise' : describeEvidence(pairs, pValue);
  const end = `${isBeyond && pValue !== null ? 'beyond noise: ' : ''}${evidence}`;
  const line = `${start}: ${facts.filter(Boolean).join(', ')} (${end})`;
  if (isBeyond && edit.hasOtherRules) return `${line}; but the rules may have changed too${advice}`;
  return verdict === 'too few pairs' ? line + advice : line;
}
