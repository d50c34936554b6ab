// The model test for a run that goes on while its user edits. For a longer trial, set SEQUENCES and SEED.
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { eventually, sandbox, stop } from '../support/sandbox.js';

const SEQUENCES = Number(process.env.SEQUENCES ?? 3);
const SEED = Number(process.env.SEED ?? 1);
const OUTPUT = 'outputs/own/a.out';

/** The build wrecks its products before it fails, as a linker does. */
const TASK = {
  'inputs/own/a.in': 'a\n',
  'tasks/own/task.json': JSON.stringify({
    goal: 'minimize',
    build: ['sh', '-c', 'rm -f build/*; sh -n solver.sh && cp solver.sh checker.sh build'],
    solver: { command: ['sh', './build/solver.sh'], minSeconds: 0.01 },
    checker: { command: ['sh', './build/checker.sh'], convention: 'testlib' },
  }),
};
const CHECKERS = {
  right: 'echo "points $(cat "$2")" >&2',
  reversed: 'echo "points $((2000 - $(cat "$2")))" >&2',
};

/** What the user knows: the solver's last good version, and the best answer that they have seen saved. */
class Evening {
  edits = 0;
  best = Infinity;
  checker = 'right';

  constructor(box) {
    this.box = box;
    box.writeAll({ ...TASK, 'tasks/own/checker.sh': CHECKERS.right, log: '' });
    this.edit(900);
    this.run = box.start('run');
  }

  write(solver) {
    this.isBroken = solver.startsWith('if');
    this.box.write('tasks/own/solver.sh', solver);
  }

  /** Each version signs the log as it runs. */
  edit(answer) {
    this.good = { name: `v${++this.edits}`, answer };
    this.restore();
  }

  restore() {
    this.write(`sleep 0.03; echo ${this.good.name} >> '${this.box.path('log')}'; echo ${this.good.answer}`);
  }

  async refused(solver) {
    const count = () => this.run.stderr.split('the last good one goes on').length;
    const before = count();
    this.write(`${solver} # ${++this.edits}`);
    await eventually(() => count() > before);
  }

  /** Waits until the last good version is the one that runs, and sees that it stays so. */
  async expectLastGoodVersion() {
    const signatures = () => this.box.read('log').split('\n').slice(0, -1);
    this.box.write('log', '');
    await eventually(() => signatures().includes(this.good.name));
    this.box.write('log', '');
    await eventually(() => signatures().length >= 8);
    expect(new Set(signatures())).toEqual(new Set([this.good.name]));
    if (this.checker !== 'right') return;
    this.best = Math.min(this.best, this.good.answer);
    await eventually(() => this.box.has(OUTPUT) && Number(this.box.read(OUTPUT)) <= this.best);
  }
}

const STEPS = {
  edit: (evening, answer) => evening.edit(answer),
  'break the build': (evening) => evening.refused('if'),
  'make the solver crash': (evening) => evening.refused('exit 3'),
  async 'change the checker'(evening) {
    const count = () => evening.run.stderr.split('checker.sh').length;
    const before = count();
    evening.checker = evening.checker === 'right' ? 'reversed' : 'right';
    evening.restore();
    evening.box.write('tasks/own/checker.sh', CHECKERS[evening.checker]);
    await eventually(() => count() > before);
  },
  async 'import an answer'(evening, answer) {
    evening.box.write('theirs.out', `${answer}\n`);
    expect((await evening.box.ratchet('import', 'own/a', 'theirs.out')).code).toBe(0);
    if (evening.checker === 'right' && !evening.isBroken) evening.best = Math.min(evening.best, answer);
  },
  async 'report and pack'({ box }) {
    expect((await box.ratchet('report')).code).toBe(0);
    expect((await box.ratchet('pack', '--out', 'answers.zip')).code).toBe(0);
  },
  async 'add an input'({ box }, name) {
    box.write(`inputs/own/${name}.in`, 'more\n');
    await eventually(() => box.has(`outputs/own/${name}.out`));
  },
  async 'kill and start again'(evening) {
    await stop(evening.run, 'SIGKILL');
    evening.restore();
    evening.run = evening.box.start('run');
  },
};

/** Each sequence holds every kind of step, and more edits. */
const kinds = [...Object.keys(STEPS), 'edit', 'edit', 'change the checker'];
const sequences = fc.tuple(
  fc.shuffledSubarray(kinds, { minLength: kinds.length }),
  fc.array(fc.integer({ min: 1, max: 999 }), { minLength: kinds.length, maxLength: kinds.length }),
);

it.concurrent.for(await fc.sample(sequences, { numRuns: SEQUENCES, seed: SEED, unbiased: true }))(
  'loses no answer, and runs the last good version, in the evening %#',
  { timeout: 240_000 },
  async ([steps, numbers], { onTestFinished, onTestFailed }) => {
    const evening = new Evening(sandbox({}, onTestFinished));
    const taken = [];
    onTestFailed(() => console.log(`${taken.join('\n')}\n${evening.run.stderr}`));
    await evening.expectLastGoodVersion();
    for (const [index, kind] of steps.entries()) {
      taken.push(`${kind} (${numbers[index]})`);
      await STEPS[kind](evening, numbers[index]);
      await evening.expectLastGoodVersion();
    }
    expect((await stop(evening.run)).code).toBe(130);
    expect(Number(evening.box.read(OUTPUT))).toBeLessThanOrEqual(evening.best);
  },
);
