import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { scanTask } from '../../adapters/code/scan.js';
import { type BuildOptions, findTaskFolders } from '../../adapters/folder.js';
import { VERSION } from '../../base/version.js';
import { Registry } from '../../tasks/registry.js';
import { post } from './channels.js';
import type { Link } from './link.js';
import type { LiveRun } from './live-runs.js';
import { parseAs, RunStatus, SentCode } from './protocol.js';

/** Why a worker must not serve a run; undefined if it may. With no `root`, it will take the run's own code. */
export async function mismatchOf(
  { version, ownTasks }: RunStatus,
  root: string | undefined,
): Promise<string | undefined> {
  if (version !== VERSION) return `the run has Ratchet ${version}, and the worker has ${VERSION}`;
  if (root === undefined) return undefined;
  const folders = findTaskFolders(root);
  for (const [name, wanted] of Object.entries(ownTasks)) {
    const folder = folders.get(name);
    if (!folder) return `the worker's workspace has no tasks/${name}`;
    const scan = await scanTask(folder).catch(() => undefined);
    if (scan?.version !== wanted) return `the worker's tasks/${name} differs from the run's`;
  }
  return undefined;
}

/** Builds and loads a run's tasks on a worker's machine. The registry must be closed once the run is left. */
export async function loadTasks(
  { ownTasks }: RunStatus,
  root: string,
  options: BuildOptions,
): Promise<Registry> {
  const registry = new Registry(root, options);
  try {
    for (const [name, version] of Object.entries(ownTasks))
      if ((await registry.load(name)).code?.version !== version)
        throw new Error(`the worker's tasks/${name} differs from the run's`);
    return registry;
  } catch (error) {
    registry.close();
    throw error;
  }
}

/** A temporary workspace that holds the code which a run has sent. */
export class BorrowedWorkspace {
  readonly root: string;
  private readonly top = mkdtempSync(resolve(tmpdir(), 'ratchet-code-'));

  constructor(code: SentCode) {
    const files = Object.entries(code).flatMap(([task, sent]) =>
      sent.files.map((file) => ({ ...file, path: join('tasks', task, file.path) })),
    );
    // A file may lie above the workspace, so that is nested deep enough for all to stay within `top`.
    this.root = join(
      this.top,
      'up/'.repeat(Math.max(0, ...files.map(({ path }) => path.split('..').length - 1))),
    );
    for (const { path, content, isExecutable } of files) {
      mkdirSync(dirname(join(this.root, path)), { recursive: true });
      writeFileSync(join(this.root, path), content, {
        encoding: 'base64',
        mode: isExecutable ? 0o755 : 0o644,
      });
    }
  }

  remove(): void {
    try {
      rmSync(this.top, { recursive: true, force: true });
    } catch {
      // Windows cannot delete a program that is still ending, and that must not stop the worker.
    }
  }
}

/** The run's present code. If Redis does not have it yet, it is asked for. */
export async function fetchCode(link: Link, { keys, status }: LiveRun): Promise<SentCode | undefined> {
  const code = parseAs(SentCode, (await link.data.get(keys.code)) ?? '');
  const versions = new Map(Object.entries(code ?? {}).map(([name, { version }]) => [name, version]));
  if (Object.entries(status.ownTasks).every(([name, version]) => versions.get(name) === version))
    return code ?? {};
  await post(link, keys, { from: randomUUID(), news: { kind: 'ask for code' } });
  return undefined;
}
