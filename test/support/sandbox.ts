import { spawn } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { run } from '../../dist/index.js';
import { report } from '../../src/commands/report.js';

export const ROOT = join(import.meta.dirname, '../..');
export const CLI = join(ROOT, 'dist/cli/main.js');

/** Flags that make Node load a file of this folder first. It takes a URL, since it would read `C:` as a scheme. */
export const preloading = (file) => ['--import', new URL(file, import.meta.url).href];

export const DROWSY = preloading('drowsy.js');

/** Flags that make Node call its system by another name. */
export const pretending = (platform) => [
  '--import',
  `data:text/javascript,Object.defineProperty(process, 'platform', { value: '${platform}' })`,
];

export const sample = (path) => readFileSync(join(ROOT, 'inputs', path), 'utf8');
export const eventually = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 20 });

/** Starting a thread costs more than most of these runs, so they have one unless the test says otherwise. */
function frugal(args) {
  const needsThreads = args[0] === 'run' && !args.includes('--threads');
  return [...args, ...(needsThreads ? ['--threads', 1] : [])].map(String);
}

/**
 * A temporary folder with the given files, in which the built command runs. It goes when the test ends; a
 * concurrent test passes the `onTestFinished` of its own context.
 */
export function sandbox(files = {}, onFinished = onTestFinished) {
  const root = mkdtempSync(join(tmpdir(), 'ratchet-test-'));
  const children = [];
  onFinished(async () => {
    for (const { child } of children) child.kill('SIGKILL');
    await Promise.all(children.map(({ ended }) => ended));
    rmSync(root, { recursive: true, force: true });
  });

  const box = {
    root,
    path: (path) => join(root, path),
    has: (path) => existsSync(box.path(path)),
    read: (path) => readFileSync(box.path(path), 'utf8'),
    list: (path) => readdirSync(box.path(path)),
    remove: (path) => rmSync(box.path(path), { recursive: true }),
    write(path, content) {
      mkdirSync(dirname(box.path(path)), { recursive: true });
      writeFileSync(box.path(path), content);
    },
    writeAll: (more) => Object.entries(more).forEach(([path, content]) => box.write(path, content)),
    /** A run on one thread, without the cost of a process. Its summary also holds what it `said`. */
    async run(options) {
      const warnings = [];
      const onWarning = (warning) => warnings.push(warning);
      return {
        ...(await run({ workspace: root, threads: 1, onWarning, ...options })),
        said: warnings.join('\n'),
      };
    },
    spawn(command, args, options = {}) {
      const child = spawn(command, args, { cwd: root, ...options });
      const live = { child, stdout: '', stderr: '' };
      child.stdout?.setEncoding('utf8').on('data', (text) => (live.stdout += text));
      child.stderr?.setEncoding('utf8').on('data', (text) => (live.stderr += text));
      live.ended = new Promise((resolve) =>
        child.on('close', (code) => resolve({ code, stdout: live.stdout, stderr: live.stderr })),
      );
      children.push(live);
      return live;
    },
    start: (...args) => box.startWith({}, ...args),
    /** As `start`, for a run that is there to be disturbed and need not search hard. */
    startDrowsy: (...args) => box.startWith({ node: DROWSY }, ...args),
    /** As `start`, with flags for Node and more variables in the environment. */
    startWith: ({ node = [], env }, ...args) =>
      box.spawn(process.execPath, [...node, CLI, ...frugal(args)], { env: { ...process.env, ...env } }),
    ratchet: (...args) => box.start(...args).ended,
    pipe(input, ...args) {
      const live = box.start(...args);
      live.child.stdin.end(input);
      return live.ended;
    },
    json: async (...args) => JSON.parse((await box.ratchet(...args, '--json')).stdout),
    /** As `json('report')` for the built-in tasks, without the cost of a process. */
    report: () => report({ workspace: root }),
    objectives: async () => (await box.report()).tests.map((test) => test.objective),
  };
  box.writeAll(files);
  return box;
}

export async function stop(live, signal = 'SIGINT') {
  live.child.kill(signal);
  return live.ended;
}
