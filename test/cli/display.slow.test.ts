import { execFileSync } from 'node:child_process';
import { expect, onTestFinished, vi } from 'vitest';
import { scripted } from '../support/own-tasks.js';
import { CLI, sandbox } from '../support/sandbox.js';
import { itWith } from '../support/tools.js';

const NAMES = ['a', 'b', '一二三四五六七八九十'];
/** Fails once for each file named `fail.CODE`, with that code. A `solved` file makes it give the best answer there is. */
const solver = (root) => `for file in ${root}/fail.*; do
  if rm "$file" 2>/dev/null; then echo "$(seq -s ' ' 40) END" >&2; exit "\${file##*.}"; fi
done
sleep 0.1; if [ -e ${root}/solved ] && grep -q a; then echo 10; else echo 7; fi`;

/** Starts a run in a real terminal, and returns what shows its rows with the wrapped ones joined. */
function startInTerminal(box, columns) {
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-S', box.path('socket'), '-f', '/dev/null', ...args], { encoding: 'utf8' });
  const run = [process.execPath, CLI, 'run', '--time', '1m', '--threads', '2'];
  tmux('new-session', '-d', '-x', String(columns), '-y', '60', '-c', box.root, ...run);
  const pid = tmux('display-message', '-p', '#{pane_pid}').trim();
  // A run that is left to save on SIGHUP would write to the folder while that is being removed.
  onTestFinished(() => void process.kill(Number(pid), 'SIGKILL'));
  return () =>
    tmux('capture-pane', '-p', '-J', '-S', '-')
      .split('\n')
      .map((row) => row.trimEnd())
      .filter(Boolean);
}

for (const columns of [100, 24]) {
  itWith('tmux')(`keeps long warnings and the progress apart in ${columns} columns`, async () => {
    const box = sandbox(Object.fromEntries(NAMES.map((name) => [`inputs/own/${name}.in`, name])));
    const task = scripted({ solver: solver(box.root), goal: 'maximize', maxScore: 10 });
    for (const [path, text] of Object.entries(task)) box.write(path, text);
    box.write('inputs/own/a.in', 'a');
    const rows = startInTerminal(box, columns);
    const shows = (warnings, tests) =>
      vi.waitFor(
        () =>
          expect(rows()).toEqual(
            [
              /^ratchet: running 3 tests on 2 threads with seed \d+$/,
              ...Array(warnings).fill(/^ratchet: .* 39 40 END[^\d]*$/),
              /^\[[=-]+/,
              /^ {2}test +best/,
              ...Array(tests).fill(/^[> ] o.* 7\b/),
            ].map((row) => expect.stringMatching(row)),
          ),
        { timeout: 15_000, interval: 100 },
      );

    await shows(0, 3);
    box.write('fail.1', '');
    box.write('fail.2', '');
    await shows(2, 3);
    box.write('solved', '');
    await shows(2, 2);
  });
}
