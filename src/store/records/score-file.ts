import { basename, join } from 'node:path';
import { fingerprint } from '../../base/hashes.js';
import type { TaskCode } from '../../model/code.js';
import { NEW_RECORD, type TestRecord } from '../../model/record.js';
import type { Objective } from '../../model/scoring.js';
import type { Input, Test } from '../../model/test.js';
import { objectiveOf } from '../../model/test-state.js';
import { bytesOf } from '../answers/content.js';
import { listFolder, readSource } from '../files/reading.js';
import { replaceFile } from '../files/replace-file.js';
import type { InputTests } from '../inputs/input-tests.js';
import type { TestEntry } from '../test-entry.js';
import { FORMAT, parseStored, readStored } from './format.js';
import type { Edits } from './recorder.js';

export interface StoredTest {
  /** A summary for people and their scripts. Ratchet takes no score from it, but judges outputs/. */
  standing: { objective: Objective | null };
  /** Only for a user's own task, whose checker may change. */
  answerHash?: string;
  hasFirstLook: boolean;
  record: Omit<TestRecord, 'hasFirstLook'>;
}

interface Stored {
  format: number;
  inputHash: string;
  referenceHash: string | null;
  /** Fingerprints of a user's own task: `folder`, `rules` and `search` in TaskCode. Release 0.2 wrote only the first. */
  taskVersion?: string;
  rulesVersion?: string;
  searchVersion?: string;
  /** Of `tests`. A proof that was damaged into other valid JSON must not be believed. */
  checksum: string;
  tests: StoredTest[];
}

function checksumOf(tests: unknown): string {
  return fingerprint(JSON.stringify(tests ?? null));
}

function answerHashOf({ input, best }: TestEntry): string | undefined {
  return input.task.isOwn && best ? fingerprint(best.source.text) : undefined;
}

/** What has been edited since a file was saved. To a user's own task, the reference file is part of the rules. */
function editsSince(stored: Stored, { task: { code }, referenceHash }: Input): Edits {
  const isAll = stored.rulesVersion === undefined && stored.taskVersion !== code?.folder;
  const differs = (saved?: string, present?: string): boolean =>
    isAll || (saved !== undefined && saved !== present);
  const reference = stored.referenceHash !== referenceHash;
  const rules = differs(stored.rulesVersion, code?.rules) || (code !== undefined && reference);
  return { reference, rules, search: rules || differs(stored.searchVersion, code?.search) };
}

/** Release 0.2 fingerprinted solvers in another way. If none of the task's files has changed, no solver has. */
function withPresentVersions(record: StoredTest['record'], code: TaskCode): StoredTest['record'] {
  const solvers = record.solvers?.map((one) => ({
    ...one,
    state: { ...one.state, version: code.solvers[one.name] },
  }));
  return { ...record, solvers };
}

/** Where a test's last rejected output is kept, from the workspace's root. Its errors lie beside it, as `.errors`. */
export function rejectedPathOf({ input, label }: Test): string {
  return join('scores', input.task.name, 'rejected', `${label.slice(input.task.name.length + 1)}.out`);
}

/** What scores/ holds on a task's inputs, by their names, without reading the inputs or running the task's code. */
export function storedTestsOf(root: string, task: string, except: string[] = []): Map<string, StoredTest[]> {
  const folder = join(root, 'scores', task);
  const names = listFolder(folder)
    .filter((file) => file.endsWith('.json'))
    .sort()
    .map((file) => basename(file, '.json'));
  const testsOf = (name: string): StoredTest[] => {
    try {
      const stored = parseStored(name, readSource(join(folder, `${name}.json`)).text) as Stored | null;
      return stored?.checksum === checksumOf(stored?.tests) ? stored.tests : [];
    } catch {
      // Its own input's next run says what is wrong with it.
      return [];
    }
  };
  const left = new Set(except);
  return new Map(names.filter((name) => !left.has(name)).map((name) => [name, testsOf(name)]));
}

/** `scores/TASK/NAME.json`: the records of an input's tests. */
export class ScoreFile {
  readonly path: string;
  private stored: Stored | null = null;
  /** The records as the file has them. Empty if it is of no use, and must be written again. */
  private saved: TestRecord[];

  constructor(
    private readonly root: string,
    private readonly inputTests: InputTests,
  ) {
    this.path = join(root, 'scores', inputTests.input.task.name, `${inputTests.input.name}.json`);
    this.saved = inputTests.tests.map(() => NEW_RECORD);
  }

  get hasUnsaved(): boolean {
    return this.inputTests.tests.some(({ record }, index) => record !== this.saved[index]);
  }

  /** Comes before the answers are judged, since a judge may use the records' notes. */
  load(): void {
    const { input, tests, repeats } = this.inputTests;
    // The messages about one cause differ only in the file that they begin with.
    const stored = (this.stored = this.read((message) =>
      repeats.tell(message, message.split(': ').at(-1), input.name),
    ));
    if (!stored) return;
    const { code } = input.task;
    const edits = editsSince(stored, input);
    const isOlder = code && stored.rulesVersion === undefined && !edits.rules;
    stored.tests.forEach(({ record, hasFirstLook }, index) => {
      const { recorder } = tests[index];
      recorder.load({ ...(isOlder ? withPresentVersions(record, code) : record), hasFirstLook });
      this.saved[index] = recorder.record;
      recorder.noteEdits(edits);
    });
  }

  /** Loads only each test's best objective so far, to score an answer from outside the workspace. */
  loadBestSeen(): void {
    const { input, tests } = this.inputTests;
    const stored = this.read(() => undefined);
    if (!stored || editsSince(stored, input).rules) return;
    stored.tests.forEach(({ record }, index) => tests[index].recorder.noteBestSeen(record.bestSeen));
  }

  /** Once the saved answers are judged, drops a test's old scores if the same answer now gets another objective. */
  compareWithAnswers(): void {
    const { stored } = this;
    const { input, tests } = this.inputTests;
    const areSameRules = stored !== null && !editsSince(stored, input).rules;
    stored?.tests.forEach(({ standing, answerHash }, index) => {
      const test = tests[index];
      const objective = objectiveOf(test);
      if (answerHash === undefined || objective === standing.objective) return;
      const mayBeSameAnswer = test.best
        ? answerHash === answerHashOf(test)
        : !areSameRules && test.keeper.rejection;
      if (mayBeSameAnswer) test.keeper.dropScores(standing.objective);
      // Both the answer and the rules changed. The history may still hold, but `bestSeen` has no answer to back it.
      else if (!areSameRules) test.recorder.noteBestSeen(objective);
    });
  }

  private read(warn: (message: string) => void): Stored | null {
    const { path } = this;
    const { input, tests } = this.inputTests;
    const text = readStored(path, warn);
    if (text === null) return null;
    this.saved = [];
    const stored = parseStored(path, text) as Stored | null;
    if (!stored || stored.checksum !== checksumOf(stored.tests)) {
      warn(`${path} is damaged: its history is lost, and the answers are not affected`);
    } else if (stored.inputHash !== input.inputHash || stored.tests.length !== tests.length) {
      warn(`${input.source.name} has changed: its old scores and bounds are dropped`);
    } else {
      return stored;
    }
    return null;
  }

  async save(): Promise<void> {
    if (!this.hasUnsaved) return;
    const { input, tests } = this.inputTests;
    const records = tests.map(({ record }) => record);
    const entries = tests.map((test): StoredTest => {
      const { hasFirstLook, ...record } = test.record;
      const standing = { objective: objectiveOf(test), ...test.assess() };
      return { standing, answerHash: answerHashOf(test), hasFirstLook, record };
    });
    const stored: Stored = {
      format: FORMAT,
      inputHash: input.inputHash,
      referenceHash: input.referenceHash,
      taskVersion: input.task.code?.folder,
      rulesVersion: input.task.code?.rules,
      searchVersion: input.task.code?.search,
      checksum: checksumOf(entries),
      tests: entries,
    };
    // A task may change its notes in place, so the text must be made at the same moment as its checksum.
    const text = `${JSON.stringify(stored)}\n`;
    for (const test of tests) await this.saveRejected(test);
    await replaceFile(this.path, text);
    this.saved = records;
  }

  private async saveRejected(test: TestEntry): Promise<void> {
    const { recorder, record } = test;
    const content = recorder.unsavedRejected;
    if (content === undefined || !record.rejected) return;
    const path = join(this.root, rejectedPathOf(test));
    const { message, errors } = record.rejected;
    await replaceFile(path, bytesOf(content));
    await replaceFile(path.replace(/out$/, 'errors'), `${message}\n${errors}`);
    if (recorder.unsavedRejected === content) recorder.unsavedRejected = undefined;
  }
}
