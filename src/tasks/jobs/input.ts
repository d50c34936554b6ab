import type { NumberReader } from '../../base/text/number-reader.js';

export const LIMITS = { employees: 3000, products: 3000, breaks: 1000, value: 1e9 };

/** What an employee's units cost, in steps. */
export interface CostSteps {
  /** The output at which each step ends. The last step has no end. */
  ends: Float64Array;
  /** The cost of a unit in each step. */
  costs: Float64Array;
}

export interface JobsInput {
  employees: number;
  /** The units wanted of each product. */
  demand: Float64Array;
  /** By `employee * products + product`. */
  canMake: Uint8Array;
  costSteps: CostSteps[];
}

function readRising(reader: NumberReader, count: number, noun: string, employee: number): Float64Array {
  const what = `a ${noun}`;
  const values = new Float64Array(count);
  for (let index = 0, previous = 0; index < count; previous = values[index++]) {
    values[index] = reader.integer(what, 0, LIMITS.value);
    if (values[index] < previous)
      reader.fail(`employee ${employee + 1} has ${noun}s that fall, from ${previous} to ${values[index]}`);
  }
  return values;
}

function readCostSteps(reader: NumberReader, employee: number): CostSteps {
  const count = reader.integer("an employee's number of thresholds", 0, LIMITS.breaks);
  const ends = readRising(reader, count, 'threshold', employee);
  return { ends, costs: readRising(reader, count + 1, 'cost', employee) };
}

export function readInput(reader: NumberReader): JobsInput {
  const employees = reader.integer('the number of employees', 1, LIMITS.employees);
  const products = reader.integer('the number of products', 1, LIMITS.products);
  const demand = reader.integers(products, "a product's number of units", 0, LIMITS.value);
  const canMake = new Uint8Array(employees * products);
  const hasMaker = new Uint8Array(products);
  for (let cell = 0; cell < canMake.length; cell++) {
    canMake[cell] = reader.integer('whether an employee can make a product', 0, 1);
    hasMaker[cell % products] |= canMake[cell];
  }
  const unmakeable = demand.findIndex((units, product) => units > 0 && hasMaker[product] === 0);
  if (unmakeable >= 0)
    reader.fail(`nobody can make product ${unmakeable + 1}: its column of the matrix is all 0`);
  const costSteps = Array.from({ length: employees }, (_, employee) => readCostSteps(reader, employee));
  return { employees, demand, canMake, costSteps };
}
