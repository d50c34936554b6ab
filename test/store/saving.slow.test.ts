import { spawnSync } from 'node:child_process';
import { chmodSync, closeSync, openSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { assembly } from '../../src/tasks/assembly/index.js';
import { BALL } from '../support/inputs.js';
import { CLI, eventually, sandbox, stop } from '../support/sandbox.js';
import { generate } from '../support/tasks.js';
import { findProgram } from '../support/tools.js';

const OUTPUT = 'outputs/assembly/wide.out';
const INPUT = generate(assembly, { rows: 300, columns: 4, largest: 1e8 });
const hasUtilLinux = findProgram('prlimit') && findProgram('setpriv');

/** The input's own arrangement is a valid answer, and a poor one. */
function poorlyAnswered() {
  const rows = INPUT.trim().split('\n').slice(1);
  const sums = rows.map((row) => row.split(' ').reduce((sum, value) => sum + Number(value), 0));
  const poor = `${[Math.max(...sums), ...rows].join('\n')}\n`;
  return { poor, box: sandbox({ 'inputs/assembly/wide.in': INPUT, [OUTPUT]: poor }) };
}

describe.skipIf(!hasUtilLinux)('when an answer cannot be written (needs prlimit and setpriv)', () => {
  // Root may write anywhere, unless it gives that right up.
  const unprivileged = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];
  const startUnder = (box, [command, ...flags], ...args) =>
    box.spawn(command ?? 'env', [...flags, process.execPath, CLI, 'run', '--threads', '1', ...args]);

  it('a short write leaves the old answer, and the better one is saved once there is room', async () => {
    const { box, poor } = poorlyAnswered();
    const run = startUnder(box, ['prlimit', '--fsize=4000:unlimited']);
    await eventually(() => run.stderr.includes(`cannot save ${OUTPUT}: the file is over the size limit`));
    expect(box.read(OUTPUT)).toBe(poor);
    spawnSync('prlimit', ['--pid', String(run.child.pid), '--fsize=unlimited']);
    await eventually(() => run.stderr.includes(`${OUTPUT} is saved again`));
    expect((await stop(run)).code).toBe(130);
    expect((await box.objectives())[0]).toBeLessThan(parseInt(poor));
    expect(box.list('outputs/assembly')).toEqual(['.backup', 'set-aside', 'wide.out']);
  });

  it('a run that ends in a read-only folder fails, and says where the better answer went', async () => {
    const { box, poor } = poorlyAnswered();
    chmodSync(box.path('outputs/assembly'), 0o555);
    const { code, stderr } = await startUnder(box, unprivileged, '--steps', '1000').ended;
    chmodSync(box.path('outputs/assembly'), 0o755);
    expect([code, box.read(OUTPUT)]).toEqual([1, poor]);
    const [, copy] = /wide.out is not saved: permission denied; its best answers are in (.*)/.exec(stderr);
    expect(parseInt(readFileSync(copy, 'utf8'))).toBeLessThan(parseInt(poor));
    expect((await box.ratchet('check', 'assembly', 'inputs/assembly/wide.in', copy)).code).toBe(0);
    rmSync(dirname(copy), { recursive: true });
  });

  it('a workspace that is read-only from the start is refused at once', async () => {
    const { box } = poorlyAnswered();
    chmodSync(box.root, 0o555);
    const { code, stderr } = await startUnder(box, unprivileged).ended;
    chmodSync(box.root, 0o755);
    expect([code, stderr]).toEqual([2, 'ratchet: cannot write in scores: permission denied\n']);
  });
});

describe('during a run', () => {
  const BALL_OUTPUT = 'outputs/katamari/ball.out';
  const secondRoute = (text) => text.split('\n')[3];

  /** A run on test 1 alone, which leaves test 2 with its first answer, and a better answer to test 2. */
  async function liveRun() {
    const box = sandbox(BALL);
    const better = (await box.ratchet('solve', 'katamari', 'inputs/katamari/ball.in', '--steps', 50_000))
      .stdout;
    const run = box.startDrowsy('run', 'katamari/ball#1');
    await eventually(() => box.has(BALL_OUTPUT) && secondRoute(box.read(BALL_OUTPUT)));
    const first = box.read(BALL_OUTPUT);
    expect(secondRoute(first)).not.toBe(secondRoute(better));
    return { box, run, first, better };
  }

  it('a better answer that is copied in is kept, and a worse one is undone', async () => {
    const { box, run, first, better } = await liveRun();
    const improvedBy = () =>
      box.has('scores/katamari/ball.json') &&
      JSON.parse(box.read('scores/katamari/ball.json')).tests[1].record.history.length;
    box.write(BALL_OUTPUT, better);
    await eventually(() => improvedBy() === 2);
    box.write(BALL_OUTPUT, first);
    await eventually(() => secondRoute(box.read(BALL_OUTPUT)) === secondRoute(better));
    await stop(run);
    expect(secondRoute(box.read(BALL_OUTPUT))).toBe(secondRoute(better));
  });

  it('an answer that is written slowly, as by `solver > FILE`, is not lost', async () => {
    const { box, run, better } = await liveRun();
    const file = openSync(box.path(BALL_OUTPUT), 'w');
    writeSync(file, better.slice(0, 20));
    await eventually(() => run.stderr.includes('the file is kept as') && box.read(BALL_OUTPUT).length > 20);
    writeSync(file, better.slice(20));
    closeSync(file);
    await stop(run);
    expect(secondRoute(box.read(BALL_OUTPUT))).toBe(secondRoute(better));
  });

  it('folders that are deleted come back', async () => {
    const { box, run } = await liveRun();
    box.remove('outputs');
    await stop(run);
    expect((await box.report()).tests.map(({ status }) => status)).toEqual(['valid', 'valid']);
  });
});
