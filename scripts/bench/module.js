import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { tolerance } from '../../dist/search/anneal.js';
import { Random } from '../../dist/search/random.js';
import { runSlice } from '../../dist/run/slice.js';
import { Registry } from '../../dist/tasks/registry.js';
import { ROOT } from '../paths.js';
import { inScratchFolder, median, printHeader, printRow } from './measure.js';

const GRAPHS = [
  { vertices: 200, edges: 600 },
  { vertices: 2000, edges: 20_000 },
];

function graphText({ vertices, edges }) {
  const random = new Random('graph');
  const edge = () => `${random.between(1, vertices)} ${random.between(1, vertices)} ${random.between(1, 9)}`;
  return [vertices, edges, ...Array.from({ length: edges }, edge)].join('\n');
}

/** The example's annealer as one loop, with the same generator and acceptance rule. It keeps no best answer. */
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

async function compare(task, graph, seconds, seeds) {
  const input = { name: 'graph', text: graphText(graph) };
  const [instance] = task.readInput(input);
  const { answer, notes } = task.firstLook(instance);
  const [inline, module] = [[], []];
  for (const seed of seeds.map(String)) {
    const byHand = annealInline(instance.input.links, answer.slice(), new Random(seed), seconds);
    inline.push({ steps: byHand.steps, cut: byHand.cut + task.judge(instance, answer) });

    const search = { seed, limit: { seconds }, best: task.writeAnswer(instance, answer), notes };
    const link = { isStopped: () => false, send: () => undefined };
    const result = await runSlice(task, { inputKey: input.text, input, test: 1, search }, link);
    module.push({
      steps: result.steps,
      cut: task.judge(instance, task.readAnswer(instance, { text: result.answer })),
    });
  }
  const rate = (runs) => median(runs.map(({ steps }) => steps / seconds / 1e6));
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

/** Moves a second of the example module, loaded and searched as in a run, beside the same annealer inline. */
export function benchAll(_, __, { seconds: [seconds], seeds }) {
  return inScratchFolder(async (workspace) => {
    cpSync(join(ROOT, 'examples', 'module'), join(workspace, 'tasks', 'maxcut'), { recursive: true });
    const task = await new Registry(workspace).load('maxcut');
    printHeader('vertices, edges', 'inline M/s', 'module M/s', 'share', 'inline cut', 'module cut');
    for (const graph of GRAPHS) await compare(task, graph, seconds, seeds);
  });
}
