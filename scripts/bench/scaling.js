// A simulation of many workers on one test. The slices are real, and run one after another. Each starts from what the
// slices that had ended by its simulated start have left. Sending, judging and saving take no simulated time.
import { cpSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { runSlice } from '../../dist/execute/slice.js';
import { isBetter } from '../../dist/model/scoring.js';
import { horizonOf, secondsBeforeSteady, secondsOfSteadySlice } from '../../dist/schedule/slice-length.js';
import { Registry } from '../../dist/tasks/registry.js';
import { ROOT } from '../paths.js';
import { inScratchFolder, median, printHeader, printRow } from './measure.js';

/** @import { Task } from '../../dist/model/task.js' */
/** @import { Bench } from '../bench.js' */

const LINK = { isStopped: () => false, send() {} };

/**
 * The workers' slices begin and end together, in rounds.
 * @param {Task} task
 * @param {string} file
 * @param {{ workers: number, seconds: number, seed: number }} run
 */
async function simulate(task, file, { workers, seconds, seed }) {
  const input = { name: file, text: readFileSync(file, 'utf8') };
  const [instance] = task.readInput(input);
  const solver = task.solvers.find((one) => one.slices && one.suits?.(instance));
  if (!solver) throw new Error(`no strategy shares its work on ${file}`);
  const slice = { task: task.name, name: file, inputKey: file, input, test: 1 };
  let { answer: best, notes } = await runSlice(task, slice, LINK);
  let objective = task.goal === 'minimize' ? Infinity : -Infinity;
  for (let elapsed = 0; elapsed < seconds;) {
    const left = seconds - elapsed;
    const facts = { spent: workers * elapsed, fair: seconds / 2, left, lanes: workers };
    const horizon = { ...horizonOf(facts, left), lanes: workers };
    const length =
      solver.slices === 'steady' ? secondsOfSteadySlice(facts) : secondsBeforeSteady(facts, horizon);
    const shared = { solver: solver.name, parameters: {}, limit: { seconds: length }, horizon, best, notes };
    for (let lane = 0; lane < workers; lane++) {
      const search = { ...shared, seed: `${seed} ${elapsed} ${lane}`, lane, staleness: 0, isChecking: false };
      const { answer, notes: found } = await runSlice(task, { ...slice, search }, LINK);
      notes = task.mergeNotes(instance, notes, found);
      if (answer === null) continue;
      const own = Number(
        await task.judge(instance, task.readAnswer(instance, { name: '', text: answer }), notes),
      );
      if (isBetter(task.goal, own, objective)) [best, objective] = [answer, own];
    }
    elapsed += length;
  }
  return objective;
}

/** @type {Bench} */
export async function benchAll(_, inputs, { seconds: [seconds], seeds, workers: counts, example }) {
  if (example === undefined) throw new Error('name a folder of examples/ with --example');
  await inScratchFolder(async (workspace) => {
    cpSync(join(ROOT, 'examples', example), join(workspace, 'tasks', example), { recursive: true });
    const task = await new Registry(workspace).load(example);
    printHeader(`simulated, ${seconds} s`, ...counts.map((count) => `${count} workers`));
    for (const file of inputs) {
      const medians = [];
      for (const workers of counts) {
        const objectives = [];
        for (const seed of seeds) objectives.push(await simulate(task, file, { workers, seconds, seed }));
        medians.push(median(objectives));
      }
      printRow(parse(file).name, ...medians);
    }
  });
}
