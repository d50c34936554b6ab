// The contest's formats and its two objectives. Jobs and machines count from 1 in files, and from 0 here.
import { type InputFacts, NumberReader } from 'ratchet-opt';

export interface Input {
  jobs: number;
  machines: number;
  objective: 'total time' | 'last finish';
  /** For each job, those whose results it needs. */
  needs: number[][];
  neededBy: number[][];
  /** All jobs, each in the layer after that of its latest need. */
  layers: number[][];
  /** By job, then machine. */
  runTime: Float64Array[];
  /** By the machine that sends a result, then the one that receives it. */
  transfer: Float64Array[];
  /** Each is worth a point to an objective that does not exceed it. */
  thresholds: number[];
}

/** Each job's machine. */
export type Placement = number[];

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

/** Leaves out the jobs that are on a cycle or wait for one. */
function layersOf(needs: number[][], neededBy: number[][]): number[][] {
  const needsLeft = needs.map(({ length }) => length);
  const layers = [];
  let layer = range(needs.length).filter((job) => needsLeft[job] === 0);
  while (layer.length > 0) {
    layers.push(layer);
    layer = layer.flatMap((job) => neededBy[job].filter((other) => --needsLeft[other] === 0));
  }
  return layers;
}

function readThresholds(name: string, text: string): number[] {
  const reader = new NumberReader({ name, text });
  const thresholds = [];
  while (!reader.isAtEnd) thresholds.push(reader.integer('a threshold', 0, 1e15));
  return thresholds;
}

export function readInput(reader: NumberReader, _text: string, { name, reference }: InputFacts): Input {
  const jobs = reader.integer('the number of jobs', 1, 1e4);
  const pairs = reader.integer('the number of needs', 0, 1e6);
  const machines = reader.integer('the number of machines', 1, 1e4);
  const objective = reader.integer('the objective', 1, 2) === 1 ? 'total time' : 'last finish';
  const needs = range(jobs).map((): number[] => []);
  const neededBy = range(jobs).map((): number[] => []);
  for (let pair = 0; pair < pairs; pair++) {
    const [first, second] = reader.integers(2, 'a job', 1, jobs);
    needs[second - 1].push(first - 1);
    neededBy[first - 1].push(second - 1);
  }
  const layers = layersOf(needs, neededBy);
  if (layers.flat().length < jobs) reader.fail('some jobs need each other in a cycle');
  const runTime = range(jobs).map(() => reader.integers(machines, 'a running time', 1, 1e9));
  const transfer = range(machines).map(() => reader.integers(machines, 'a transfer time', 0, 1e9));
  const thresholds = readThresholds(`${name}.ans`, reference ?? '');
  return { jobs, machines, objective, needs, neededBy, layers, runTime, transfer, thresholds };
}

export function readAnswer({ jobs, machines }: Input, reader: NumberReader): Placement {
  return Array.from(reader.integers(jobs, 'a machine', 1, machines), (machine) => machine - 1);
}

export function writeAnswer(_input: Input, machineOf: Placement): string {
  return `${machineOf.map((machine) => machine + 1).join(' ')}\n`;
}

function totalTime({ needs, runTime, transfer }: Input, machineOf: Placement): number {
  let total = 0;
  machineOf.forEach((machine, job) => {
    total += runTime[job][machine];
    for (const other of needs[job]) total += transfer[machineOf[other]][machine];
  });
  return total;
}

/**
 * Takes the jobs in the order in which they start, the lowest-numbered first in a tie. Every job takes some time, so
 * the next to start is among those whose needs have all started. Costs O(jobs² + needs).
 */
function lastFinish(input: Input, machineOf: Placement): number {
  const { jobs, machines, needs, neededBy, layers, runTime, transfer } = input;
  const readyAt = new Float64Array(jobs);
  const idleAt = new Float64Array(machines);
  const needsLeft = needs.map(({ length }) => length);
  const waiting = [...layers[0]];
  const startOf = (job: number): number => Math.max(readyAt[job], idleAt[machineOf[job]]);
  while (waiting.length > 0) {
    const job = waiting.reduce((one, other) =>
      (startOf(one) - startOf(other) || one - other) < 0 ? one : other,
    );
    waiting.splice(waiting.indexOf(job), 1);
    const machine = machineOf[job];
    idleAt[machine] = startOf(job) + runTime[job][machine];
    for (const other of neededBy[job]) {
      readyAt[other] = Math.max(readyAt[other], idleAt[machine] + transfer[machine][machineOf[other]]);
      if (--needsLeft[other] === 0) waiting.push(other);
    }
  }
  return Math.max(...idleAt);
}

export function judge(input: Input, machineOf: Placement): number {
  return (input.objective === 'total time' ? totalTime : lastFinish)(input, machineOf);
}
