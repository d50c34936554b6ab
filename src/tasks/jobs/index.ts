import { exactTask } from '../exact.js';
import { generator } from './generate.js';
import { readInput } from './input.js';
import { assign } from './solver.js';

export interface Job {
  employee: number;
  product: number;
  units: number;
}

function jobsOf(made: Int32Array, employees: number): Job[] {
  const jobs: Job[] = [];
  made.forEach((units, cell) => {
    if (units > 0)
      jobs.push({ employee: (cell % employees) + 1, product: Math.floor(cell / employees) + 1, units });
  });
  return jobs.sort((left, right) => left.employee - right.employee);
}

export const jobs = exactTask({
  name: 'jobs',
  generator,
  read: readInput,
  solve(input) {
    const { total, made } = assign(input);
    return { answer: total, plan: () => ({ jobs: jobsOf(made, input.employees) }) };
  },
  describe: (plan) =>
    plan.jobs.map(
      ({ employee, product, units }) => `employee ${employee} makes ${units} of product ${product}`,
    ),
});
