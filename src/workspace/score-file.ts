import { basename, join } from 'node:path';
import type { Objective } from '../tasks/task.js';
import { bytesOf } from './content.js';
import { FORMAT, parseStored, readStored } from './format.js';
import { fingerprint } from './hashes.js';
import type { Ledger } from './ledger.js';
import { listFolder, readSource } from './reading.js';
import { replaceFile } from './replace-file.js';
import type { SolverRecord } from './solver-record.js';
import type { TestEntry, TestRecord } from './test-entry.js';

interface StoredTest {
  /** For people and their scripts: Ratchet judges outputs/ afresh. */
  standing: { objective: Objective | null };
  /** Only for a user's own task, whose checker may change. */
  answerHash?: string;
  hasFirstLook: boolean;
  record: TestRecord;
}

interface Stored {
  format: number;
  inputHash: string;
  referenceHash: string | null;
  taskVersion?: string;
  /** Of `tests`. A proof that was damaged into other valid JSON must not be believed. */
  checksum: string;
  tests: StoredTest[];
}

function checksumOf(tests: unknown): string {
  return fingerprint(JSON.stringify(tests ?? null));
}

function answerHashOf({ ledger, best }: TestEntry): string | undefined {
  return ledger.task.version && best ? fingerprint(best.source.text) : undefined;
}

/** Where a test's last rejected output is kept, from the workspace's root. Its errors lie beside it, as `.errors`. */
export function rejectedPathOf({ ledger, label }: TestEntry): string {
  return join('scores', ledger.task.name, 'rejected', `${label.slice(ledger.task.name.length + 1)}.out`);
}

/** The solvers' records on a task's inputs, other than those named, without reading the inputs themselves. */
export function solverRecordsIn(root: string, task: string, except: string[]): SolverRecord[] {
  const folder = join(root, 'scores', task);
  const isWanted = (file: string): boolean =>
    file.endsWith('.json') && !except.includes(basename(file, '.json'));
  return listFolder(folder)
    .filter(isWanted)
    .sort()
    .flatMap((file) => {
      try {
        const stored = parseStored(file, readSource(join(folder, file)).text) as Stored | null;
        const tests = stored?.checksum === checksumOf(stored?.tests) ? stored.tests : [];
        return tests.flatMap(({ record }) => record.solvers ?? []);
      } catch {
        // Its own input's next run says what is wrong with it.
        return [];
      }
    });
}

/** `scores/TASK/NAME.json`: the records of an input's tests. */
export class ScoreFile {
  readonly path: string;
  private stored: Stored | null = null;

  constructor(
    private readonly root: string,
    private readonly ledger: Ledger,
  ) {
    this.path = join(root, 'scores', ledger.task.name, `${ledger.name}.json`);
  }

  /** Comes before the answers are judged, since a judge may use the records' notes. */
  load(): void {
    const { ledger } = this;
    const stored = (this.stored = this.read(ledger.services.warn));
    const isSameTask = stored?.taskVersion === ledger.task.version;
    stored?.tests.forEach(({ record, hasFirstLook }, index) => {
      const test = ledger.tests[index];
      test.record = isSameTask ? record : { ...record, notes: null, repeatedSteps: 0 };
      test.hasFirstLook = hasFirstLook && isSameTask && stored.referenceHash === ledger.referenceHash;
    });
  }

  /** For an answer from outside the workspace, which has no part in its history. */
  loadBestSeen(): void {
    const { ledger } = this;
    const stored = this.read(() => undefined);
    if (stored?.taskVersion !== ledger.task.version) return;
    stored?.tests.forEach(({ record }, index) => (ledger.tests[index].record.bestSeen = record.bestSeen));
  }

  /** Once the saved answers are judged, they show whether the records' figures still hold. */
  compareWithAnswers(): void {
    const { ledger, stored } = this;
    const isSameTask = stored?.taskVersion === ledger.task.version;
    stored?.tests.forEach(({ standing, answerHash }, index) => {
      const test = ledger.tests[index];
      const objective = test.best?.objective ?? null;
      if (answerHash === undefined || objective === standing.objective) return;
      const mayBeSameAnswer = test.best ? answerHash === answerHashOf(test) : !isSameTask && test.rejection;
      if (mayBeSameAnswer) test.dropScores();
      // Another answer under another task shows nothing, so the history stays. Only an answer can vouch for a score.
      else if (!isSameTask) test.record.bestSeen = objective;
    });
  }

  private read(warn: (message: string) => void): Stored | null {
    const { ledger, path } = this;
    const text = readStored(path, warn);
    if (text === null) return null;
    const stored = parseStored(path, text) as Stored | null;
    if (!stored || stored.checksum !== checksumOf(stored.tests)) {
      warn(`${path} is damaged: its history is lost, and the answers are not affected`);
    } else if (stored.inputHash !== ledger.inputHash || stored.tests.length !== ledger.tests.length) {
      warn(`${ledger.input.name} has changed: its old scores and bounds are dropped`);
    } else {
      return stored;
    }
    ledger.hasUnsavedRecords = true;
    return null;
  }

  async save(): Promise<void> {
    const { ledger } = this;
    if (!ledger.hasUnsavedRecords || !ledger.isOpen) return;
    const tests = ledger.tests.map((test) => ({
      standing: { objective: test.best?.objective ?? null, ...test.assess() },
      answerHash: answerHashOf(test),
      hasFirstLook: test.hasFirstLook,
      record: test.record,
    }));
    const { inputHash, referenceHash } = ledger;
    const stored: Stored = {
      format: FORMAT,
      inputHash,
      referenceHash,
      taskVersion: ledger.task.version,
      checksum: checksumOf(tests),
      tests,
    };
    ledger.hasUnsavedRecords = false;
    try {
      for (const test of ledger.tests) await this.saveRejected(test);
      await replaceFile(this.path, `${JSON.stringify(stored)}\n`);
    } catch (error) {
      ledger.hasUnsavedRecords = true;
      throw error;
    }
  }

  private async saveRejected(test: TestEntry): Promise<void> {
    const { unsavedRejected: content, record } = test;
    if (content === undefined || !record.rejected) return;
    const path = join(this.root, rejectedPathOf(test));
    const { message, errors } = record.rejected;
    await replaceFile(path, bytesOf(content));
    await replaceFile(path.replace(/out$/, 'errors'), `${message}\n${errors}`);
    if (test.unsavedRejected === content) test.unsavedRejected = undefined;
  }
}
