import type { Random } from '../../base/random.js';
import type { Generator } from '../../model/task.js';
import { drawMany, exactTask, linesOf } from '../exact.js';
import { LIMITS, readInput } from './input.js';
import { assign } from './solver.js';

const CONTEST_THRESHOLDS = 5;

function drawRising(count: number, largest: number, random: Random): number[] {
  return drawMany(count, 1, largest - count + 1, random)
    .sort((left, right) => left - right)
    .map((value, index) => value + index);
}

const generator: Generator<Record<'employees' | 'products' | 'density' | 'largest' | 'thresholds', number>> =
  {
    options: {
      employees: { describe: 'Employees', default: 50, min: 1, max: LIMITS.employees },
      products: { describe: 'Products', default: 50, min: 1, max: LIMITS.products },
      density: {
        describe: 'The chance in 100 that an employee can make a product',
        default: 20,
        min: 0,
        max: 100,
      },
      largest: {
        describe: 'The largest value allowed',
        default: 100_000,
        min: CONTEST_THRESHOLDS + 1,
        max: LIMITS.value,
      },
      thresholds: {
        describe: "The most times that an employee's cost rises",
        default: CONTEST_THRESHOLDS,
        min: 0,
        max: LIMITS.breaks,
      },
    },

    generate({ employees, products, density, largest, thresholds }, random) {
      const skills = Array.from({ length: employees }, () =>
        drawMany(products, 1, 100, random).map((roll) => Number(roll <= density)),
      );
      for (let product = 0; product < products; product++) random.pick(skills)[product] = 1;
      const costs = skills.flatMap(() => {
        const count = random.between(0, Math.min(thresholds, largest - 1));
        return [[count], drawRising(count, largest, random), drawRising(count + 1, largest, random)];
      });
      return linesOf([[employees, products], drawMany(products, 1, largest, random), ...skills, ...costs]);
    },
  };

export type Job = Record<'employee' | 'product' | 'units', number>;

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
