// The job shop: each job goes through machines in its own order, and the last one should end as early as it can.
// Input: `#` comments, `jobs machines`, then for each job its pairs `machine duration`, with machines from 0.
// Answer: for each job, the start time of each of its operations.
import { defineModel, InvalidAnswer, type NumberReader, permutation } from 'ratchet-opt';

function readInput(reader: NumberReader, text: string) {
  for (let left = text.match(/^#/gm)?.length ?? 0; left > 0; left--) reader.line('a comment');
  const jobs = reader.integer('the number of jobs', 1, 1e4);
  const width = reader.integer('the number of machines', 1, 1e3);
  const operations = Array.from({ length: jobs * width }, (_, index) => ({
    job: Math.floor(index / width),
    machine: reader.integer('a machine', 0, width - 1),
    duration: reader.integer('a duration', 0, 1e5),
  }));
  return { jobs, width, operations };
}

type Shop = ReturnType<typeof readInput>;

const idle = ({ jobs, width }: Shop) => ({
  done: new Int32Array(jobs),
  jobFree: new Float64Array(jobs),
  machineFree: new Float64Array(width),
});

/** Starts the next operation of an item's job as early as it can, and returns that operation. */
function startNext({ width, operations }: Shop, state: ReturnType<typeof idle>, item: number) {
  const { job } = operations[item];
  const next = job * width + state.done[job]++;
  const { machine, duration } = operations[next];
  const end = Math.max(state.jobFree[job], state.machineFree[machine]) + duration;
  state.jobFree[job] = state.machineFree[machine] = end;
  return next;
}

export default defineModel({
  goal: 'minimize',
  readInput,

  // The file holds start times, and any schedule that keeps the rules is valid.
  readAnswer: ({ operations }, reader) => reader.integers(operations.length, 'a start time', 0, 1e12),
  writeAnswer: ({ width }, starts) =>
    Array.from(starts, (start, index) => start + ((index + 1) % width === 0 ? '\n' : ' ')).join(''),

  judge({ jobs, width, operations }, starts) {
    const spans = operations.map((one, at) => ({
      ...one,
      start: starts[at],
      end: starts[at] + one.duration,
    }));
    const [jobFree, machineFree] = [new Float64Array(jobs), new Float64Array(width)];
    for (const { job, start, end } of spans) {
      if (start < jobFree[job]) throw new InvalidAnswer('order', `job ${job} goes on too early, at ${start}`);
      jobFree[job] = end;
    }
    for (const { machine, start, end } of spans.sort((a, b) => a.start - b.start || a.end - b.end)) {
      if (start < machineFree[machine])
        throw new InvalidAnswer('overlap', `machine ${machine} is still busy at ${start}`);
      machineFree[machine] = end;
    }
    return Math.max(...jobFree);
  },

  // The search has an order of turns, in which each item lets its job start one more operation.
  shape: ({ operations }) => permutation(operations.length, { moves: ['insert'] }),

  model(shop, order, model) {
    const { jobs, width, operations } = shop;
    const finish = model.simulate(
      order,
      () => idle(shop),
      (state, item) =>
        (startNext(shop, state, item) + 1) % width === 0 ? state.jobFree[operations[item].job] : 0,
    );
    const byJob = { items: operations.length, groups: jobs, groupOf: (item: number) => operations[item].job };
    model.addGreatest('makespan', jobs, model.sum(byJob, finish));
  },

  decode(shop, order) {
    const [state, starts] = [idle(shop), new Float64Array(order.length)];
    for (const item of order) {
      const operation = startNext(shop, state, item);
      const { job, duration } = shop.operations[operation];
      starts[operation] = state.jobFree[job] - duration;
    }
    return starts;
  },
});
