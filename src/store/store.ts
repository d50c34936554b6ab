import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from '../base/errors.js';
import { inParallel } from '../base/parallel.js';
import type { TaskCode } from '../model/code.js';
import { finderIn } from '../model/test-state.js';
import { BACKUP, SET_ASIDE } from './answers/copy-names.js';
import { pruneCopies } from './answers/restore.js';
import { FILES_AT_ONCE, removeTemporaryFiles } from './files/replace-file.js';
import { isJudged } from './inputs/input-tests.js';
import type { RunRecord } from './records/run-log.js';
import { storedTestsOf } from './records/score-file.js';
import { saveVersion } from './records/versions.js';
import type { StoredInput } from './stored-input.js';
import type { Workspace } from './workspace.js';

/** The pauses between rounds of saving. Less loses less work to a kill, and writes more often. */
const PAUSE_MS = { answers: 200, records: 2000 };
/** Answer files are checked for the user's changes once in this many rounds. New answers are saved in each. */
const ROUNDS_PER_PASS = 5;
/** A pass checks this many files, and the next goes on from there. More notices a change sooner, and costs more. */
const FILES_PER_PASS = 200;
/** The run's own line sums up all tests, so it is written less often by a round for each this many inputs. */
const INPUTS_PER_ROUND = 1000;
/** The run's own line is rewritten at least this often, so that a killed run shows how far it came. */
const ROUNDS_PER_LOG = 15;

/** Whether to save before the next pass: only if every test has an answer, so that a new file is whole. */
function isReady({ answers, tests }: StoredInput): boolean {
  return answers.hasUnsaved && tests.every((test) => test.best);
}

/** A checker program's first look is made again in no time, so its record can wait for a slice or the run's end. */
function hasNews({ scores, input, tests }: StoredInput): boolean {
  return (
    scores.hasUnsaved && !(input.task.isProgram && tests.every(({ best, record }) => !best && !record.slices))
  );
}

/** Keeps the disk up to date with the tests during a run. What cannot be written is held and tried again. */
export class Store {
  /** The latest reason, by path. */
  private readonly failures = new Map<string, string>();
  /** The latest save of each file, which the next must wait for. */
  private readonly saving = new Map<string, Promise<void>>();
  private readonly archived = new WeakSet<TaskCode>();
  private readonly released = new WeakSet<StoredInput>();
  private readonly closing = new AbortController();
  private readonly loops: Promise<void>[];

  constructor(
    private readonly workspace: Workspace,
    private readonly describeRun: () => Omit<RunRecord, 'run'>,
    private readonly warn: (message: string) => void,
  ) {
    const { inputs, log } = workspace;
    const paths = [log.path, ...inputs.flatMap(({ answers, scores }) => [answers.path, scores.path])];
    for (const folder of new Set(paths.map(dirname)))
      for (const inner of ['', BACKUP, SET_ASIDE]) removeTemporaryFiles(join(folder, inner));

    this.loops = [
      this.repeat(PAUSE_MS.answers, (round) => this.saveAnswers(this.answersDueIn(round))),
      this.repeat(PAUSE_MS.records, async (round) => {
        const news = workspace.inputs.filter(hasNews);
        const isLogDue =
          news.length > 0 && round % Math.ceil(workspace.inputs.length / INPUTS_PER_ROUND) === 0;
        await this.saveScores(news);
        if (isLogDue || round % ROUNDS_PER_LOG === 0) await this.saveLog();
        if (round % ROUNDS_PER_LOG === 0) await workspace.verdicts.save();
      }),
    ];
  }

  /** Saves everything, and returns a message for each file that could not be saved. */
  async close(): Promise<string[]> {
    this.closing.abort();
    await Promise.all(this.loops);
    await this.saveAnswers(this.workspace.inputs);
    await this.saveScores(this.workspace.inputs);
    await this.saveLog();
    await this.workspace.verdicts.save();
    return Promise.all([...this.failures].map(([path, reason]) => this.giveUp(path, reason)));
  }

  /** Saves inputs for the last time. Returns false if any file could not be written. */
  async release(inputs: StoredInput[]): Promise<boolean> {
    await this.saveAnswers(inputs, true);
    await this.saveScores(inputs);
    const isSaved = inputs.every(
      ({ answers, scores }) => !this.failures.has(answers.path) && !this.failures.has(scores.path),
    );
    if (isSaved) for (const stored of inputs) this.released.add(stored);
    return isSaved;
  }

  private async repeat(pauseMs: number, work: (round: number) => Promise<void>): Promise<void> {
    const { signal } = this.closing;
    let round = 0;
    do await work(round++);
    while (await sleep(pauseMs, true, { signal }).catch(() => false));
  }

  private answersDueIn(round: number): StoredInput[] {
    const { inputs } = this.workspace;
    if ((round + 1) % ROUNDS_PER_PASS !== 0) return inputs.filter(isReady);
    const passes = Math.ceil(inputs.length / FILES_PER_PASS);
    const pass = Math.floor(round / ROUNDS_PER_PASS) % passes;
    return inputs.filter(({ answers }, index) => index % passes === pass || answers.hasUnsaved);
  }

  private saveAnswers(inputs: StoredInput[], isFinal = this.closing.signal.aborted): Promise<void> {
    return this.saveEach(inputs, 'answers', async (stored) => {
      const judgedCopies = stored.judgedCopies.splice(0);
      await stored.answers.save(isFinal);
      for (const { keeper } of stored.tests) keeper.markMilestone(this.workspace.nextRun);
      if (isFinal) await stored.answers.saveUnjudged();
      pruneCopies(stored, judgedCopies);
    });
  }

  /** A task's sources go first, so that no record names a version that is not there. */
  private async saveScores(inputs: StoredInput[]): Promise<void> {
    const { root } = this.workspace;
    for (const { name, code } of new Set(inputs.map(({ input }) => input.task))) {
      if (!code) continue;
      await this.attempt(join(root, 'scores', name, 'versions'), async () => {
        if (!this.archived.has(code)) await saveVersion(root, name, code, () => this.findersOf(name));
        this.archived.add(code);
      });
    }
    await this.saveEach(inputs, 'scores', ({ scores }) => scores.save());
  }

  /** The versions that found a task's saved answers, and its best ones. */
  private findersOf(task: string): Set<string | undefined> {
    const stored = [...storedTestsOf(this.workspace.root, task).values()].flat();
    const finders = stored.flatMap(({ record, standing }) =>
      [standing.objective, record.bestSeen].map((one) => finderIn(record, one)),
    );
    return new Set(finders.map((finder) => finder?.version));
  }

  private async saveLog(): Promise<void> {
    const { log, nextRun } = this.workspace;
    await this.attempt(log.path, () => log.save({ run: nextRun, ...this.describeRun() }));
  }

  private saveEach(
    inputs: StoredInput[],
    file: 'answers' | 'scores',
    save: (stored: StoredInput) => Promise<void>,
  ): Promise<void> {
    return inParallel(inputs.filter(isJudged), FILES_AT_ONCE, (stored) =>
      this.attempt(stored[file].path, async () => {
        if (!this.released.has(stored)) await save(stored);
      }),
    );
  }

  private async attempt(path: string, save: () => Promise<void>): Promise<void> {
    const saved = (this.saving.get(path) ?? Promise.resolve()).then(save);
    this.saving.set(
      path,
      saved.catch(() => undefined),
    );
    try {
      await saved;
      if (this.failures.delete(path)) this.warn(`${path} is saved again`);
    } catch (error) {
      if (!this.failures.has(path)) this.warn(`cannot save ${path}: ${reasonOf(error)}; trying again`);
      this.failures.set(path, reasonOf(error));
    }
  }

  private async giveUp(path: string, reason: string): Promise<string> {
    const answers = this.workspace.inputs.find((stored) => stored.answers.path === path)?.answers;
    const copy = await answers?.saveElsewhere().catch(() => undefined);
    return `${path} is not saved: ${reason}${copy ? `; its best answers are in ${copy}` : ''}`;
  }
}
