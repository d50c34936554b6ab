import type { NumberReader } from '../../text/number-reader.js';

export const LIMITS = { employees: 3000, products: 3000, breaks: 1000, value: 1e9 };

/** What an employee's units cost, in steps. */
export interface Tariff {
  /** The output at which each step ends. The last step has no end. */
  ends: Float64Array;
  /** Of a unit in each step. */
  costs: Float64Array;
}

export interface Workshop {
  employees: number;
  /** The units wanted of each product. */
  demand: Float64Array;
  /** By `employee * products + product`. */
  canMake: Uint8Array;
  tariffs: Tariff[];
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

function readTariff(reader: NumberReader, employee: number): Tariff {
  const count = reader.integer("an employee's number of thresholds", 0, LIMITS.breaks);
  const ends = readRising(reader, count, 'threshold', employee);
  return { ends, costs: readRising(reader, count + 1, 'cost', employee) };
}

export function readWorkshop(reader: NumberReader): Workshop {
  const employees = reader.integer('the number of employees', 1, LIMITS.employees);
  const products = reader.integer('the number of products', 1, LIMITS.products);
  const demand = reader.integers(products, "a product's number of units", 0, LIMITS.value);
  const canMake = new Uint8Array(employees * products);
  const hasMaker = new Uint8Array(products);
  for (let cell = 0; cell < canMake.length; cell++) {
    hasMaker[cell % products] |= canMake[cell] = reader.integer(
      'whether an employee can make a product',
      0,
      1,
    );
  }
  const orphan = demand.findIndex((units, product) => units > 0 && hasMaker[product] === 0);
  if (orphan >= 0) reader.fail(`nobody can make product ${orphan + 1}: its column of the matrix is all 0`);
  const tariffs = Array.from({ length: employees }, (_, employee) => readTariff(reader, employee));
  return { employees, demand, canMake, tariffs };
}
