// `node scripts/kill.js [KILLS] [SEED]`: kills runs at random moments, and fails if an answer is lost, invalid or worse.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync, watch } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { report } from '../dist/index.js';
import { Random } from '../dist/base/random.js';
import { addInput, inScratchFolder } from './bench/measure.js';
import { CLI, ROOT } from './paths.js';

const INPUTS = ['katamari/sample', 'assembly/assembly5', 'assembly/assembly10', 'track/sample'];
/** Answers improve most often when they are young, so the workspace starts afresh after this many kills. */
const KILLS_PER_WORKSPACE = 5;
const LONGEST_LIFE_MS = 3000;

const [kills = 100, seed = 1] = process.argv.slice(2).map(Number);
const random = new Random(String(seed));

/**
 * Every other kill also comes as soon as the run starts to write an answer, the moment of most danger.
 * @param {string} workspace
 * @param {boolean} isAimed
 */
async function runAndKill(workspace, isAimed) {
  const run = spawn(process.execPath, [CLI, 'run', '--workspace', workspace], { stdio: 'ignore' });
  const exit = once(run, 'exit');
  const folder = join(workspace, 'outputs', 'katamari');
  const watcher =
    isAimed && existsSync(folder)
      ? watch(folder, (_, name) => name && existsSync(join(folder, name)) && run.kill('SIGKILL'))
      : null;
  await Promise.race([exit, sleep(random.below(LONGEST_LIFE_MS))]);
  run.kill('SIGKILL');
  watcher?.close();
  assert.equal((await exit)[1], 'SIGKILL', 'the run ended by itself');
}

await inScratchFolder(async (workspace) => {
  for (const name of INPUTS)
    await addInput(workspace, name.split('/')[0], join(ROOT, 'inputs', `${name}.in`));
  /** @type {Map<string, number>} */
  const held = new Map();
  let compared = 0;
  let improved = 0;
  for (let kill = 0; kill < kills; kill++) {
    if (kill % KILLS_PER_WORKSPACE === 0) {
      for (const folder of ['outputs', 'scores'])
        rmSync(join(workspace, folder), { recursive: true, force: true });
      held.clear();
    }
    await runAndKill(workspace, kill % 2 === 1);
    for (const { label, status, objective } of (await report({ workspace, onWarning: assert.fail })).tests) {
      const now = Number(objective ?? Infinity);
      assert.notEqual(status, 'invalid', `${label} is invalid after kill ${kill + 1}`);
      const before = held.get(label);
      if (before !== undefined) {
        assert.ok(now <= before, `${label} went from ${before} to ${now} at kill ${kill + 1}`);
        compared++;
        if (now < before) improved++;
      }
      if (objective !== null) held.set(label, now);
    }
  }
  assert.ok(compared > 0, 'no run lived long enough to save an answer');
  console.log(
    `${kills} kills: of ${compared} saved answers, ${improved} improved and none was lost, invalid or worse`,
  );
});
