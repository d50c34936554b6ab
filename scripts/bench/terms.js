// What a model costs to set up, and whether its fractions drift. Each also runs by itself, once dist/ is built:
//   node scripts/bench/terms.js drift MOVES
//   node scripts/bench/terms.js scale [TERMS...]
import { fileURLToPath } from 'node:url';
import { Random } from '../../dist/base/random.js';
import { labels } from '../../dist/search/shapes/labels.js';
import { evaluatorOf, landscapeOfModel } from '../../dist/search/terms/landscape.js';
import { judge } from '../../dist/search/terms/statement/judge.js';
import { Statement } from '../../dist/search/terms/statement/statement.js';
import { measure, printHeader, printRow } from './measure.js';

/** @import { LabelsView, Model } from '../../dist/search/terms/model.js' */

const SCRIPT = fileURLToPath(import.meta.url);
const [ITEMS, LABELS] = [12, 3];
const MOVES_PER_TURN = 1024;

/**
 * @param {number} size
 * @param {(label: LabelsView, model: Model) => void} declare
 */
function statementOver(size, declare) {
  return new Statement(1, labels(size, LABELS), (view, model) =>
    declare(/** @type {LabelsView} */ (view), model),
  );
}

/**
 * Makes that many changes to a small model of fractions, and compares what is kept with a fresh count.
 * @param {number} moves
 */
function benchDrift(moves) {
  const random = new Random('drift');
  const sizes = Float64Array.from({ length: ITEMS }, () => 1000 ** random.fraction() / 7);
  const edges = Array.from(sizes, (size, from) => ({ from, to: (from + 1) % ITEMS, weight: size / 3 }));
  const statement = statementOver(ITEMS, (label, model) => {
    const load = model.sum(label, (item) => sizes[item]);
    model.add('squares', LABELS, (one) => load(one) ** 2 / 1000);
    model.add('pairs', label.pairs(edges), (one, other) => (one === other ? 0.7 : 0));
  });
  const state = new Int32Array(ITEMS);
  const kept = evaluatorOf(statement, state);
  const [pairs] = kept.pairs;
  const totals = statement.families.flatMap((family) => (family.kind === 'total' ? [family.results] : []));
  /** @param {typeof kept} evaluator */
  const figuresOf = ({ objectives, values }) => [
    ...objectives.map(({ value }) => value),
    ...totals.flatMap(({ base, size }) => [...values.subarray(base, base + size)]),
  ];
  /** @param {number} count */
  function takeTurn(count) {
    for (let left = count; left > 0; left--) {
      const item = random.below(ITEMS);
      const label = (state[item] + 1 + random.below(LABELS - 1)) % LABELS;
      // Not priced first, since a try puts back the very bits that it found. The labels are the first cells.
      pairs.relabel(item, label);
      kept.write(item, (state[item] = label));
      kept.commit();
    }
  }
  printHeader('changes', 's', 'figure', 'kept', 'fresh', 'difference');
  for (let made = 0, due = Math.min(1e6, moves); made < moves;) {
    const count = Math.min(MOVES_PER_TURN, due - made);
    pairs.maintain();
    takeTurn(count);
    if ((made += count) < due) continue;
    due = Math.min(10 * due, moves);
    const [own, fresh] = [figuresOf(kept), figuresOf(evaluatorOf(statement, state))];
    const rows = [...kept.objectives.map(({ family }) => family.name), 'load 0', 'load 1', 'load 2'];
    own.push(kept.objective);
    fresh.push(judge(statement, state).objective);
    [...rows, 'objective, as judged'].forEach((name, at) =>
      printRow(made, process.uptime().toFixed(0), name, own[at], fresh[at], own[at] - fresh[at]),
    );
  }
}

/**
 * Terms that each read three of a tenth as many items, so that no table of pairs can hold them. Prints its peak memory.
 * @param {number} terms
 * @param {string} stage
 */
function setUp(terms, stage) {
  const random = new Random('scale');
  const size = terms / 10;
  const items = new Int32Array(3 * terms).map(() => random.below(size));
  const statement = statementOver(size, (label, model) =>
    model.add(
      'triples',
      terms,
      (term) => (label(items[3 * term]) + label(items[3 * term + 1]) * label(items[3 * term + 2])) % 3,
    ),
  );
  const landscape = landscapeOfModel(statement, { bound: undefined, settings: {} });
  const state = landscape.first(random);
  landscape.objectiveOf(state);
  if (stage === 'walk') landscape.tracker?.start(state, random);
  console.error('peak', process.resourceUsage().maxRSS);
}

/** @param {number[]} counts */
function benchScale(counts) {
  printHeader('terms', 'judged: s', 'CPU-s', 'MB', 'ready to walk: s', 'CPU-s', 'MB');
  for (const terms of counts) {
    const runs = ['judge', 'walk'].map((stage) => measure([process.execPath, SCRIPT, stage, String(terms)]));
    printRow(
      terms,
      ...runs.flatMap((run) => [run.wall.toFixed(1), run.cpu.toFixed(1), run.megabytes.toFixed(0)]),
    );
  }
}

/**
 * @param {string} subject
 * @param {number[]} counts
 */
function bench(subject, counts) {
  if (subject === 'drift') benchDrift(counts[0] ?? 1e7);
  else if (subject === 'scale') benchScale(counts.length > 0 ? counts : [1e6, 1e7]);
  else if (subject === 'judge' || subject === 'walk') setUp(counts[0], subject);
  else throw new Error('give drift MOVES, or scale TERMS...');
}

/** @type {import('../bench.js').Bench} */
export async function benchAll(_, __, { steps = [] }) {
  bench('scale', []);
  console.log();
  bench('drift', steps);
}

if (process.argv[1] === SCRIPT) bench(process.argv[2], process.argv.slice(3).map(Number));
