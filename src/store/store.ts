import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '../base/errors.js';
import { inParallel } from '../base/parallel.js';
import { BACKUP, SET_ASIDE } from './answers/copy-names.js';
import { pruneCopies } from './answers/restore.js';
import { removeTemporaryFiles } from './files/replace-file.js';
import { isJudged } from './inputs/input-tests.js';
import type { RunLog, RunRecord } from './records/run-log.js';
import type { StoredInput } from './stored-input.js';
import type { Workspace } from './workspace.js';

/** The pauses between rounds of saving. Less loses less work to a kill, and writes more often. */
const PAUSE_MS = { answers: 200, records: 2000 };
/** Every answer file is checked for the user's changes once in this many rounds. New answers are saved in each. */
const ROUNDS_PER_FULL_PASS = 5;
/** The run's own line is rewritten at least this often, so that a killed run shows how far it came. */
const ROUNDS_PER_LOG = 15;
/** Files are saved this many at a time, so that their waits for the disk overlap. */
const FILES_AT_ONCE = 16;

function forEachInput(inputs: StoredInput[], save: (stored: StoredInput) => Promise<void>): Promise<void> {
  return inParallel(inputs.filter(isJudged), FILES_AT_ONCE, save);
}

/** Whether to save before the next full pass: only if every test has an answer, so that a new file is whole. */
function isReady({ answers, tests }: StoredInput): boolean {
  return answers.hasUnsaved && tests.every((test) => test.best);
}

/** Keeps the disk up to date with the tests during a run. What cannot be written is held and tried again. */
export class Store {
  private readonly inputs: StoredInput[];
  private readonly log: RunLog;
  private readonly run: number;
  /** The latest reason, by path. */
  private readonly failures = new Map<string, string>();
  private readonly closing = new AbortController();
  private readonly loops: Promise<void>[];

  constructor(
    { inputs, log, nextRun }: Workspace,
    private readonly describeRun: () => Omit<RunRecord, 'run'>,
    private readonly warn: (message: string) => void,
  ) {
    this.inputs = inputs;
    this.log = log;
    this.run = nextRun;
    const paths = [log.path, ...inputs.flatMap(({ answers, scores }) => [answers.path, scores.path])];
    for (const folder of new Set(paths.map(dirname)))
      for (const inner of ['', BACKUP, SET_ASIDE]) removeTemporaryFiles(join(folder, inner));

    this.loops = [
      this.repeat(PAUSE_MS.answers, (round) =>
        this.saveAnswers((round + 1) % ROUNDS_PER_FULL_PASS === 0 ? inputs : inputs.filter(isReady)),
      ),
      this.repeat(PAUSE_MS.records, async (round) => {
        const hasNews = inputs.some(({ scores }) => scores.hasUnsaved);
        if (hasNews || round % ROUNDS_PER_LOG === 0) await this.saveRecords();
      }),
    ];
  }

  /** Saves everything, and returns a message for each file that could not be saved. */
  async close(): Promise<string[]> {
    this.closing.abort();
    await Promise.all(this.loops);
    await this.saveAnswers(this.inputs);
    await this.saveRecords();
    return Promise.all([...this.failures].map(([path, reason]) => this.giveUp(path, reason)));
  }

  private async repeat(pauseMs: number, work: (round: number) => Promise<void>): Promise<void> {
    const { signal } = this.closing;
    let round = 0;
    do await work(round++);
    while (await sleep(pauseMs, true, { signal }).catch(() => false));
  }

  private saveAnswers(inputs: StoredInput[]): Promise<void> {
    const isClosing = this.closing.signal.aborted;
    return forEachInput(inputs, (stored) =>
      this.attempt(stored.answers.path, async () => {
        const judgedCopies = stored.judgedCopies.splice(0);
        await stored.answers.save(isClosing);
        for (const { keeper } of stored.tests) keeper.markMilestone(this.run);
        if (isClosing) await stored.answers.saveUnjudged();
        pruneCopies(stored, judgedCopies);
      }),
    );
  }

  private async saveRecords(): Promise<void> {
    await forEachInput(this.inputs, ({ scores }) => this.attempt(scores.path, () => scores.save()));
    await this.attempt(this.log.path, () => this.log.save({ run: this.run, ...this.describeRun() }));
  }

  private async attempt(path: string, save: () => Promise<void>): Promise<void> {
    try {
      await save();
      if (this.failures.delete(path)) this.warn(`${path} is saved again`);
    } catch (error) {
      if (!this.failures.has(path)) this.warn(`cannot save ${path}: ${reasonOf(error)}; trying again`);
      this.failures.set(path, reasonOf(error));
    }
  }

  private async giveUp(path: string, reason: string): Promise<string> {
    const answers = this.inputs.find((stored) => stored.answers.path === path)?.answers;
    const copy = await answers?.saveElsewhere().catch(() => undefined);
    return `${path} is not saved: ${reason}${copy ? `; its best answers are in ${copy}` : ''}`;
  }
}
