import { basename, join } from 'node:path';
import { fingerprint } from '../../base/hashes.js';
import type { Objective } from '../../model/scoring.js';
import { bytesOf } from '../answers/content.js';
import { listFolder, readSource } from '../files/reading.js';
import { replaceFile } from '../files/replace-file.js';
import type { InputTests } from '../inputs/input-tests.js';
import type { TestEntry, TestRecord } from '../test-entry.js';
import { FORMAT, parseStored, readStored } from './format.js';
import type { SolverRecord } from './solver-record.js';

interface StoredTest {
  /** A summary for people and their scripts. Ratchet takes no score from it, but judges outputs/ afresh. */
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

function answerHashOf({ input, best }: TestEntry): string | undefined {
  return input.task.version && best ? fingerprint(best.source.text) : undefined;
}

/** Where a test's last rejected output is kept, from the workspace's root. Its errors lie beside it, as `.errors`. */
export function rejectedPathOf({ input, label }: TestEntry): string {
  return join('scores', input.task.name, 'rejected', `${label.slice(input.task.name.length + 1)}.out`);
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
    private readonly inputTests: InputTests,
  ) {
    this.path = join(root, 'scores', inputTests.input.task.name, `${inputTests.input.name}.json`);
  }

  /** Comes before the answers are judged, since a judge may use the records' notes. */
  load(): void {
    const { input, tests } = this.inputTests;
    const stored = (this.stored = this.read(input.services.warn));
    const isSameTask = stored?.taskVersion === input.task.version;
    stored?.tests.forEach(({ record, hasFirstLook }, index) => {
      const test = tests[index];
      test.record = isSameTask ? record : { ...record, notes: null, repeatedSteps: 0 };
      test.hasFirstLook = hasFirstLook && isSameTask && stored.referenceHash === input.referenceHash;
    });
  }

  /** Loads only each test's best objective so far, to score an answer from outside the workspace. */
  loadBestSeen(): void {
    const { input, tests } = this.inputTests;
    const stored = this.read(() => undefined);
    if (stored?.taskVersion !== input.task.version) return;
    stored?.tests.forEach(({ record }, index) => (tests[index].record.bestSeen = record.bestSeen));
  }

  /** Once the saved answers are judged, drops a test's old scores if the same answer now gets another objective. */
  compareWithAnswers(): void {
    const { stored } = this;
    const { input, tests } = this.inputTests;
    const isSameTask = stored?.taskVersion === input.task.version;
    stored?.tests.forEach(({ standing, answerHash }, index) => {
      const test = tests[index];
      const objective = test.best?.objective ?? null;
      if (answerHash === undefined || objective === standing.objective) return;
      const mayBeSameAnswer = test.best ? answerHash === answerHashOf(test) : !isSameTask && test.rejection;
      if (mayBeSameAnswer) test.dropScores();
      // Both the answer and the task changed. The history may still hold, but `bestSeen` has no answer to back it.
      else if (!isSameTask) test.record.bestSeen = objective;
    });
  }

  private read(warn: (message: string) => void): Stored | null {
    const { path } = this;
    const { input, tests } = this.inputTests;
    const text = readStored(path, warn);
    if (text === null) return null;
    const stored = parseStored(path, text) as Stored | null;
    if (!stored || stored.checksum !== checksumOf(stored.tests)) {
      warn(`${path} is damaged: its history is lost, and the answers are not affected`);
    } else if (stored.inputHash !== input.inputHash || stored.tests.length !== tests.length) {
      warn(`${input.source.name} has changed: its old scores and bounds are dropped`);
    } else {
      return stored;
    }
    input.hasUnsavedRecords = true;
    return null;
  }

  async save(): Promise<void> {
    const { input, tests } = this.inputTests;
    if (!input.hasUnsavedRecords || !input.isJudged) return;
    const entries = tests.map((test) => ({
      standing: { objective: test.best?.objective ?? null, ...test.assess() },
      answerHash: answerHashOf(test),
      hasFirstLook: test.hasFirstLook,
      record: test.record,
    }));
    const { inputHash, referenceHash } = input;
    const stored: Stored = {
      format: FORMAT,
      inputHash,
      referenceHash,
      taskVersion: input.task.version,
      checksum: checksumOf(entries),
      tests: entries,
    };
    // The records go on changing, so the text must be made at the same moment as its checksum.
    const text = `${JSON.stringify(stored)}\n`;
    input.hasUnsavedRecords = false;
    try {
      for (const test of tests) await this.saveRejected(test);
      await replaceFile(this.path, text);
    } catch (error) {
      input.hasUnsavedRecords = true;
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
