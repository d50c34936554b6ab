// For a longer trial: SEQUENCES=500 SEED=2 npx vitest run test/store/model.test.ts
import { readdirSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eventually, sandbox, stop } from '../support/sandbox.js';
import { sequencesFor } from './model/sequences.js';
import { RATCHET_STEPS, USER_STEPS } from './model/steps.js';
import { KATAMARI, MODULE, PROGRAM } from './model/tasks.js';

const TASKS = [MODULE, PROGRAM, KATAMARI];
const SEQUENCES = Number(process.env.SEQUENCES ?? 6);
/** The default is one whose few sequences hold every kind of step. */
const SEED = Number(process.env.SEED ?? 25);
const MOST_FILES_PER_STEP = 4;
/** Equal routes may differ in the last digits of their times. */
const ROUNDING = 1e-6;

const answerIn = (box, task) => (box.has(task.output) ? box.read(task.output) : '');

function filesInOutputs(box) {
  const entries = box.has('outputs')
    ? readdirSync(box.path('outputs'), { recursive: true, withFileTypes: true })
    : [];
  return entries.filter((entry) => !entry.isDirectory()).length;
}

/** Takes the steps, mends everything and starts once more. Each test must then be as good as it ever was. */
async function expectNoLoss(box, task, sequence, count) {
  const state = { box, task, mistakes: {}, count };
  const log = [];
  let best = task.costs('');
  const remember = (text) => (best = task.costs(text).map((cost, test) => Math.min(cost, best[test])));

  for (const [index, step] of [...sequence, { kind: 'mend' }, { kind: 'start' }].entries()) {
    const before = answerIn(box, task);
    if (step.kind in USER_STEPS) {
      USER_STEPS[step.kind](state, step);
    } else {
      const hasRead = await RATCHET_STEPS[step.kind](state, step);
      const after = answerIn(box, task);
      // An edit counts once Ratchet has read or replaced it. Until then, only the user can lose it.
      if (hasRead || after !== before) [before, after].forEach(remember);
    }
    if (index < sequence.length) count(step.kind);
    log.push(`${JSON.stringify(step)} leaves ${task.costs(answerIn(box, task)).join(', ')}`);
    expect(filesInOutputs(box), 'files in outputs/').toBeLessThanOrEqual(MOST_FILES_PER_STEP * (index + 1));
  }

  const losses = task
    .costs(answerIn(box, task))
    .flatMap((cost, test) =>
      cost > best[test] + ROUNDING ? [`test ${test + 1} costs ${cost}, and once cost ${best[test]}`] : [],
    );
  expect(losses, `${log.join('\n')}\n`).toEqual([]);
}

/** Each workspace goes as soon as its sequence ends, as there may be hundreds. */
async function inSandbox(files, use) {
  let cleanUp;
  await use(sandbox(files, (action) => (cleanUp = action))).finally(cleanUp);
}

describe('random sequences of runs, kills and mistakes', () => {
  const numRuns = Math.ceil(SEQUENCES / TASKS.length);
  // Shrinking a failure takes dozens of sequences more.
  const timeout = 10_000 * (numRuns + 30);
  const plans = TASKS.map((task, index) => ({
    task,
    sequences: sequencesFor(task),
    settings: { numRuns, seed: SEED * TASKS.length + index, unbiased: true },
  }));

  for (const { task, sequences, settings } of plans) {
    it(`lose no answer, with ${task.name}`, { timeout }, async () => {
      const counts = {};
      const count = (kind) => (counts[kind] = (counts[kind] ?? 0) + 1);
      const losesNothing = fc.property(sequences, (sequence) =>
        inSandbox(task.files({}), (box) => expectNoLoss(box, task, sequence, count)),
      );
      await fc.assert(losesNothing, settings);
      if (process.env.SEQUENCES) console.table(counts);
    });
  }

  it.skipIf(process.env.SEED || process.env.SEQUENCES)('hold every kind of step', async () => {
    const drawn = await Promise.all(plans.map(({ sequences, settings }) => fc.sample(sequences, settings)));
    const steps = drawn.flat(2);
    const kinds = new Set(['start', ...steps.map((step) => step.kind)]);
    expect(kinds).toEqual(new Set(Object.keys({ ...USER_STEPS, ...RATCHET_STEPS })));
  });
});

// The runs above are too short to save more than once or twice.
it('keeps no file for each improvement of a long run', async () => {
  const [files, solver] = [PROGRAM.files({}), 'tasks/own/solver.cjs'];
  const box = sandbox({ ...files, [solver]: `${files[solver]}; setTimeout(() => {}, 100)` });
  const live = box.start('run');
  const saved = new Set();
  await eventually(() => saved.add(answerIn(box, PROGRAM)).size > 2 * MOST_FILES_PER_STEP);
  await stop(live);
  expect(filesInOutputs(box)).toBeLessThanOrEqual(MOST_FILES_PER_STEP);
});
