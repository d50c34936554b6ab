import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { tolerance } from '../../dist/search/anneal.js';
import { Random } from '../../dist/base/random.js';
import { runSlice } from '../../dist/execute/slice.js';
import { Registry } from '../../dist/tasks/registry.js';
import { ROOT } from '../paths.js';
import { inScratchFolder, median, printHeader, printRow } from './measure.js';

/** @import { Task } from '../../dist/model/task.js' */
/** @import { Bench } from '../bench.js' */

/** @typedef {Task<{ input: { links: Int32Array[] } }, Uint8Array, unknown>} MaxCut */
/** @typedef {{ vertices: number, edges: number }} Graph */
/** @typedef {{ steps: number, cut: number }} Outcome */

const GRAPHS = [
  { vertices: 200, edges: 600 },
  { vertices: 2000, edges: 20_000 },
];

/** @param {Graph} graph */
function graphText({ vertices, edges }) {
  const random = new Random('graph');
  const edge = () => `${random.between(1, vertices)} ${random.between(1, vertices)} ${random.between(1, 9)}`;
  return [vertices, edges, ...Array.from({ length: edges }, edge)].join('\n');
}

/**
 * The module's annealer as one loop, with the same generator and acceptance rule. It keeps no best answer.
 * @param {Int32Array[]} links
 * @param {Uint8Array} sides
 * @param {Random} random
 * @param {number} seconds
 */
function annealInline(links, sides, random, seconds) {
  const began = performance.now();
  let steps = 0;
  let cut = 0;
  for (let progress = 0; progress < 1; progress = (performance.now() - began) / 1000 / seconds) {
    const temperature = 10 * 0.0125 ** progress;
    for (let step = 0; step < 4096; step++) {
      const vertex = random.below(sides.length);
      const pairs = links[vertex];
      let gain = 0;
      for (let at = 0; at < pairs.length; at += 2)
        gain += pairs[at + 1] * (1 - 2 * (sides[pairs[at]] ^ sides[vertex]));
      if (-gain > temperature * tolerance(random.bits())) continue;
      sides[vertex] ^= 1;
      cut += gain;
    }
    steps += 4096;
  }
  return { steps, cut };
}

/**
 * @param {MaxCut} task
 * @param {Graph} graph
 * @param {number} seconds
 * @param {number[]} seeds
 */
async function compare(task, graph, seconds, seeds) {
  const input = { name: 'graph', text: graphText(graph) };
  const [instance] = task.readInput(input);
  const { answer, notes } = task.firstLook(instance);
  /** @type {Outcome[][]} */
  const [inline, module] = [[], []];
  for (const seed of seeds.map(String)) {
    const byHand = annealInline(instance.input.links, answer.slice(), new Random(seed), seconds);
    inline.push({ steps: byHand.steps, cut: byHand.cut + Number(task.judge(instance, answer, null)) });

    const search = {
      solver: task.solvers[0].name,
      parameters: {},
      seed,
      limit: { seconds },
      best: task.writeAnswer(instance, answer),
      notes,
      staleness: 0,
      isChecking: false,
    };
    const slice = { task: task.name, name: input.name, inputKey: input.text, input, test: 1, search };
    const link = { isStopped: () => false, send: () => undefined };
    const result = await runSlice(task, slice, link);
    const found = task.readAnswer(instance, { name: 'answer', text: result.answer ?? search.best });
    module.push({ steps: result.steps, cut: Number(task.judge(instance, found, null)) });
  }
  /** @param {Outcome[]} runs */
  const rate = (runs) => median(runs.map(({ steps }) => steps / seconds / 1e6));
  /** @param {Outcome[]} runs */
  const cut = (runs) => median(runs.map((run) => run.cut));
  const share = `${((100 * rate(module)) / rate(inline)).toFixed(0)}%`;
  printRow(
    `${graph.vertices}, ${graph.edges}`,
    rate(inline).toFixed(1),
    rate(module).toFixed(1),
    share,
    cut(inline),
    cut(module),
  );
}

/**
 * Moves a second of max-cut with a hand-written move, loaded and searched as in a run, beside the same annealer inline.
 * @type {Bench}
 */
export function benchAll(_, __, { seconds: [seconds], seeds }) {
  return inScratchFolder(async (workspace) => {
    cpSync(join(ROOT, 'test/fixtures/maxcut-by-hand'), join(workspace, 'tasks', 'maxcut'), {
      recursive: true,
    });
    const task = /** @type {MaxCut} */ (await new Registry(workspace).load('maxcut'));
    printHeader('vertices, edges', 'inline M/s', 'module M/s', 'share', 'inline cut', 'module cut');
    for (const graph of GRAPHS) await compare(task, graph, seconds, seeds);
  });
}
