import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as letOthersRun } from 'node:timers/promises';
import { filesIn, LOG_LIST, stampOfFiles } from '../../adapters/code/files.js';
import { scanTask } from '../../adapters/code/scan.js';
import { isSourceCode } from '../../adapters/code/source-tree.js';
import { ENTRIES } from '../../adapters/folder.js';
import { reasonOf, UserError } from '../../base/errors.js';
import { listed, plural } from '../../base/text/format.js';
import { byCause } from '../../base/text/repeats.js';
import { changedFiles, type Sources, type TaskCode } from '../../model/code.js';
import type { Task } from '../../model/task.js';
import type { InputFile } from '../../store/inputs/inputs.js';
import { selectTests } from '../../store/inputs/selection.js';
import type { TaskReader } from '../../store/workspace.js';
import type { Registry } from '../../tasks/registry.js';
import type { OpenInputs, ReadInput } from './open-inputs.js';
import type { RunningSlice } from './running-slice.js';

const FALLING_BACK = 'the new version fails, so the last good one goes on';
/** A new version is dropped once one of its solvers has failed this often, and has never worked. */
const MOST_FAULTS = 3;
/**
 * A file that is not code is some program's log once it has changed this often, each time within moments of the last.
 * One that only grows is believed sooner. Fewer might mistake a user's quick edits for that.
 */
const LOG = { changes: 12, changesIfGrowing: 3, withinMs: 5000 };

function hasGrown(before: Uint8Array | undefined, after: Uint8Array | undefined): boolean {
  return (
    before !== undefined &&
    after !== undefined &&
    Buffer.compare(before, after.subarray(0, before.length)) === 0
  );
}

/** One task in a run that follows edits. It runs the latest version that works. */
export class FollowedTask {
  /** Undefined until some version has loaded. */
  private running: Task | undefined;
  /** The sources as they were last read, whether or not they worked. */
  private seen: Sources | undefined;
  /** The tests on which each solver of the running version has worked. */
  private working = new Map<string, Set<string>>();
  /** The latest version before the running one that gave answers. */
  private lastGood: { code: TaskCode; working: Map<string, Set<string>> } | undefined;
  private readonly faults = new Map<string, number>();
  /** Why the running version must give way to the last good one. */
  private failure: string | undefined;
  /** Not even the last good version could be loaded, so nothing is tried until the next edit. */
  private isStuck = false;
  private readonly quickChanges = new Map<string, number>();
  private updatedAt = -Infinity;

  constructor(
    private readonly name: string,
    private readonly inputs: OpenInputs,
  ) {
    this.running = inputs.ofTask(name).at(0)?.input.task;
    this.seen = this.running?.code?.sources;
  }

  /** Changes whenever the task may have been edited. */
  get stamp(): string {
    const { path } = this.registry.folders.get(this.name) ?? {};
    if (path === undefined) return '';
    const files = filesIn(path);
    const code = files.filter((file) => isSourceCode(file) || ENTRIES.includes(file));
    const watched = [...new Set([...code, ...(this.seen?.keys() ?? [])])].sort();
    return `${files.length} ${stampOfFiles(path, watched)}`;
  }

  /** The running version can start no more slices. */
  get mustChange(): boolean {
    return !this.isStuck && (this.failure !== undefined || this.inputs.hasWithdrawn(this.name));
  }

  /** A script is read anew for each slice, so after an edit its answers would pass for the old version's. */
  withdrawIfOverwritten(): void {
    if (this.running && this.registry.isOverwritten(this.running))
      this.inputs.withdraw(this.inputs.ofTask(this.name));
  }

  noteEnd({ assignment: { choice }, test, fault, isComplete }: RunningSlice): void {
    const { working, lastGood, faults } = this;
    const solver = choice?.solver.name ?? '';
    if (choice && !fault && isComplete)
      working.set(solver, (working.get(solver) ?? new Set()).add(test.label));
    // A trial may fail only because of its values.
    if (fault?.culprit !== 'test' || choice?.isTrial || working.has(solver) || !lastGood) return;
    const whereItWorked = choice ? [lastGood.working.get(solver)] : [...lastGood.working.values()];
    if (!whereItWorked.some((tests) => tests?.has(test.label))) return;
    faults.set(solver, (faults.get(solver) ?? 0) + 1);
    if (faults.get(solver) === MOST_FAULTS) this.failure = fault.message;
  }

  /** `files` are the task's selected inputs, and `changed` those of them that are new or have changed. */
  async update(files: InputFile[], changed: InputFile[]): Promise<void> {
    try {
      this.isStuck = false;
      if (await this.followEdit(files)) return;
      const { failure, lastGood, running } = this;
      if (failure !== undefined && lastGood) {
        this.tell(`${FALLING_BACK}: ${failure}`);
        this.lastGood = undefined;
        await this.switchTo(await this.loadCopyOf(lastGood.code), files);
      } else if (running?.code && this.mustChange)
        await this.switchTo(await this.loadCopyOf(running.code), files);
      else if (running && changed.length > 0) await this.reopen(changed, running);
    } catch (error) {
      this.isStuck = true;
      if (!this.inputs.isOver) this.inputs.selection.warn(reasonOf(error));
    }
  }

  private get registry(): Registry {
    return this.inputs.selection.registry;
  }

  private tell(message: string): void {
    this.inputs.selection.warn(`${this.name}: ${message}`);
  }

  /** Returns whether the run has gone over to a new version. Throws only if it has none to fall back on. */
  private async followEdit(files: InputFile[]): Promise<boolean> {
    const { running, working } = this;
    let { stamp } = this;
    // A later edit ends the build, which may be a long one.
    const isSuperseded = (): boolean => this.stamp !== stamp;
    try {
      const edited = await this.readEdits();
      if (running && !edited) return false;
      stamp = this.stamp;
      const task = await this.registry.loadAnother(this.name, undefined, isSuperseded);
      this.seen = task.code?.sources;
      const what = running
        ? `${listed(edited ?? [])} changed; the run goes on with the new version`
        : 'it joins the run';
      await this.switchTo(task, files, running && edited?.length === 0 ? undefined : what);
      if (running?.code && working.size > 0) this.lastGood = { code: running.code, working };
      return true;
    } catch (error) {
      if (!running || this.inputs.isOver) throw error;
      if (!isSuperseded()) this.tell(`${FALLING_BACK}: ${reasonOf(error)}`);
      return false;
    }
  }

  /** The files that the user has edited since the last look; undefined if there is no new version to load. */
  private async readEdits(): Promise<string[] | undefined> {
    const { seen, running } = this;
    const folder = this.registry.folders.get(this.name);
    if (!folder) return undefined;
    const { sources, version } = await scanTask(folder).catch((error: unknown) => {
      // So that mending task.json is an edit, even if it only undoes one.
      this.seen = new Map(seen).set('task.json', { hash: '', isExecutable: false });
      throw error;
    });
    this.seen = sources;
    const changed = seen ? changedFiles(seen, sources) : [];
    if (changed.length === 0) return undefined;
    if (version === running?.code?.version && !this.mustChange) {
      this.tell(`${listed(changed)} changed back to the version that is running`);
      return undefined;
    }
    const logs = changed.filter((file) =>
      this.isLog(file, hasGrown(seen?.get(file)?.bytes, sources.get(file)?.bytes)),
    );
    const list = join(folder.path, LOG_LIST);
    for (const log of logs) {
      appendFileSync(list, `${log}\n`);
      this.tell(`${log} keeps changing, so it is taken for a log; ${list} lists such files`);
    }
    return changed.filter((file) => !logs.includes(file));
  }

  private isLog(file: string, isGrowing: boolean): boolean {
    if (isSourceCode(file) || ENTRIES.includes(file)) return false;
    const isQuick = performance.now() - this.updatedAt < LOG.withinMs;
    const count = 1 + (isQuick ? (this.quickChanges.get(file) ?? 0) : 0);
    this.quickChanges.set(file, count);
    return count >= (isGrowing ? LOG.changesIfGrowing : LOG.changes);
  }

  private loadCopyOf({ sources }: TaskCode): Promise<Task> {
    return this.registry.loadAnother(this.name, sources);
  }

  /** Throws, and changes nothing, if the version cannot read the inputs or judge an answer. */
  private async switchTo(task: Task, files: InputFile[], news?: string): Promise<void> {
    const { inputs, registry, running } = this;
    const old = inputs.ofTask(this.name);
    const reader = inputs.readerOf(task);
    let fresh: ReadInput[];
    try {
      inputs.checkPins(task);
      fresh = await this.read(files, reader);
      const answered = old.flatMap(({ tests }) => tests).find(({ best }) => best);
      const same = fresh.flatMap(({ read }) => read.tests).find(({ label }) => label === answered?.label);
      if (fresh.length === 0) throw new UserError('it can read no input');
      if (answered?.best && task.code?.rules !== running?.code?.rules)
        await same?.keeper.offer(answered.best, 'preview');
    } catch (error) {
      registry.release(task);
      throw error;
    }
    if (news) this.tell(news);
    await inputs.replace(old, fresh, reader);
    registry.adopt(task);
    if (running) registry.release(running);
    this.running = task;
    if (task.code?.version !== running?.code?.version) this.working = new Map();
    this.faults.clear();
    this.failure = undefined;
    this.updatedAt = performance.now();
  }

  private async reopen(files: InputFile[], task: Task): Promise<void> {
    const { inputs } = this;
    const reader = inputs.readerOf(task);
    const fresh = await this.read(files, reader);
    const names = fresh.map(({ file }) => file.name);
    const replaced = new Set(names);
    const old = inputs.ofTask(this.name).filter(({ file }) => replaced.has(file.name));
    if (names.length > 0)
      this.tell(`the run takes up ${plural(names.length, 'new or changed input')}: ${listed(names)}`);
    await inputs.replace(old, fresh, reader);
  }

  /** Leaves out the inputs that cannot be read, and says why. */
  private async read(files: InputFile[], reader: TaskReader): Promise<ReadInput[]> {
    const fresh: ReadInput[] = [];
    const faults = new Set<string>();
    for (const file of files) {
      await letOthersRun();
      try {
        const read = reader.read(file);
        selectTests(read, this.inputs.selection.selectors);
        fresh.push({ file, read });
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        faults.add(error.message);
      }
    }
    if (faults.size > 0) this.inputs.selection.warn(listed(byCause([...faults]), '; '));
    return fresh;
  }
}
