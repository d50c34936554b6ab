import { join } from 'node:path';
import { remember } from '../../base/collections.js';
import { sha256, shortHash } from '../../base/hashes.js';
import { VERSION } from '../../base/version.js';
import { isBetter, type Judgement } from '../../model/scoring.js';
import type { Test } from '../../model/test.js';
import type { TestState } from '../../model/test-state.js';
import { SOLVERS_ANSWER, type Submission, type Verdict, verdictOn } from '../../model/verdict.js';
import { readSource } from '../files/reading.js';
import { replaceFile } from '../files/replace-file.js';
import type { Selection } from '../inputs/selection.js';
import { FORMAT, parseStored } from './format.js';

/** Enough for an input's answer and its usual copies. */
const MOST_FOR_AN_INPUT = 12;

type Judge = (test: Test & Partial<TestState>, submission: Submission) => Promise<Verdict>;
/** By key, the latest last. */
type Judgements = Map<string, Judgement>;
type StoredInputs = [name: string, judgements: [string, Judgement][]][];

const judgeHere: Judge = ({ task, instance }, submission) => verdictOn(task, instance, submission);

/** All that a checker's verdict depends on. The release counts, since it reads what the checker says. */
function keyOf({ task, input }: Test, answerHash: string): string {
  const checker = [task.code?.rules, task.checkerStamp?.(), task.checkerVersion?.()];
  return sha256(JSON.stringify([VERSION, checker, input.contentHash, answerHash])).slice(0, 32);
}

/** None if the file is missing or of no use, which costs only time. */
function readInputs(path: string): StoredInputs {
  try {
    const stored = parseStored(path, readSource(path).text) as { checksum: string; inputs: StoredInputs };
    return stored.checksum === shortHash(stored.inputs) ? stored.inputs : [];
  } catch {
    return [];
  }
}

/**
 * `scores/TASK/verdicts.cache`: what a checker program gave the answers that it accepted. A refusal is not kept, since
 * a crash can look like one, and would then shut a good answer out for ever.
 */
export class Verdicts {
  /** By task, and then by input. */
  private readonly tasks = new Map<string, Map<string, Judgements>>();
  private readonly unsaved = new Set<string>();
  /** The key of the best answer that a solver has given in this run. Those that it beat are in no file. */
  private readonly found = new WeakMap<Test, string>();

  /** With `isAfresh` every answer is judged, and what is remembered is only corrected. */
  constructor(
    private readonly selection: Pick<Selection, 'root' | 'allFiles'>,
    private readonly isAfresh: boolean,
  ) {}

  /** Makes a judge that asks the given one only what is not remembered. */
  around(judge = judgeHere): Judge {
    return async (test, submission) => {
      const { task, instance } = test;
      if (!task.checkerVersion) return judge(test, submission);
      const isNew = submission.source.name === SOLVERS_ANSWER;
      const answerHash = sha256(submission.source.text);
      const key = keyOf(test, answerHash);
      const judgements = this.judgementsOn(test);
      const known = isNew ? undefined : judgements.get(key);
      if (known && !this.isAfresh) {
        task.noteRemembered?.(instance, known);
        return remember(judgements, key, known, MOST_FOR_AN_INPUT);
      }
      if (known) {
        judgements.delete(key);
        this.unsaved.add(task.name);
      }
      const verdict = await judge(test, submission);
      // The checker may have been edited while it ran.
      if (!('verdict' in verdict) && keyOf(test, answerHash) === key) this.add(test, key, verdict, isNew);
      return verdict;
    };
  }

  /** Never fails: a workspace that cannot be written can still be reported on. */
  async save(): Promise<void> {
    for (const task of [...this.unsaved]) {
      this.unsaved.delete(task);
      const inputs = [...(this.tasks.get(task) ?? [])].map(([name, judgements]) => [name, [...judgements]]);
      const text = JSON.stringify({ format: FORMAT, checksum: shortHash(inputs), inputs });
      await replaceFile(this.pathOf(task), `${text}\n`).catch(() => this.unsaved.add(task));
    }
  }

  private pathOf(task: string): string {
    return join(this.selection.root, 'scores', task, 'verdicts.cache');
  }

  private add(
    test: Parameters<Judge>[0],
    key: string,
    { objective, points }: Judgement,
    isNew: boolean,
  ): void {
    const { task, best } = test;
    const judgements = this.judgementsOn(test);
    if (isNew) {
      if (best && !isBetter(task.goal, objective, best.objective)) return;
      judgements.delete(this.found.get(test) ?? '');
      this.found.set(test, key);
    }
    remember(judgements, key, { objective, points }, MOST_FOR_AN_INPUT);
    this.unsaved.add(task.name);
  }

  private judgementsOn({ task: { name: task }, input }: Test): Judgements {
    const inputs = this.tasks.get(task) ?? this.load(task);
    const judgements = inputs.get(input.name) ?? new Map<string, Judgement>();
    this.tasks.set(task, inputs.set(input.name, judgements));
    return judgements;
  }

  /** Leaves out the inputs that have gone. */
  private load(task: string): Map<string, Judgements> {
    const names = new Set(this.selection.allFiles.flatMap((file) => (file.task === task ? file.name : [])));
    const present = readInputs(this.pathOf(task)).filter(([name]) => names.has(name));
    return new Map(present.map(([name, judgements]) => [name, new Map(judgements)]));
  }
}
