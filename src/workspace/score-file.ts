import { join } from 'node:path';

import { replaceFile } from './replace-file.js';
import { FORMAT, parseStored, readStored } from './format.js';
import { fingerprint, type Ledger } from './ledger.js';
import type { TestRecord } from './test-entry.js';

interface StoredTest {
  /** For people and their scripts: Ratchet judges outputs/ afresh. */
  standing: object;
  hasFirstLook: boolean;
  record: TestRecord;
}

interface Stored {
  format: number;
  inputHash: string;
  referenceHash: string | null;
  /** Of `tests`. A proof that was damaged into other valid JSON must not be believed. */
  checksum: string;
  tests: StoredTest[];
}

function checksumOf(tests: unknown): string {
  return fingerprint(JSON.stringify(tests ?? null));
}

/** `scores/TASK/NAME.json`: the records of an input's tests. */
export class ScoreFile {
  readonly path: string;

  constructor(
    root: string,
    private readonly ledger: Ledger,
  ) {
    this.path = join(root, 'scores', ledger.task.name, `${ledger.name}.json`);
  }

  load(warn: (message: string) => void): void {
    const text = readStored(this.path, warn);
    if (text === null) return;
    const stored = parseStored(this.path, text) as Stored | null;
    if (!stored || stored.checksum !== checksumOf(stored.tests)) {
      warn(`${this.path} is damaged: its history is lost, and the answers are not affected`);
      this.ledger.hasUnsavedRecords = true;
    } else if (stored.inputHash !== this.ledger.inputHash) {
      warn(`${this.ledger.input.name} has changed: its old scores and bounds are dropped`);
      this.ledger.hasUnsavedRecords = true;
    } else {
      this.ledger.tests.forEach((test, index) => {
        test.record = stored.tests[index].record;
        test.hasFirstLook =
          stored.tests[index].hasFirstLook && stored.referenceHash === this.ledger.referenceHash;
      });
    }
  }

  async save(): Promise<void> {
    const { ledger } = this;
    if (!ledger.hasUnsavedRecords) return;
    const tests = ledger.tests.map((test) => ({
      standing: { objective: test.best?.objective ?? null, ...test.assess() },
      hasFirstLook: test.hasFirstLook,
      record: test.record,
    }));
    const { inputHash, referenceHash } = ledger;
    const stored: Stored = { format: FORMAT, inputHash, referenceHash, checksum: checksumOf(tests), tests };
    ledger.hasUnsavedRecords = false;
    try {
      await replaceFile(this.path, `${JSON.stringify(stored)}\n`);
    } catch (error) {
      ledger.hasUnsavedRecords = true;
      throw error;
    }
  }
}
