import type { NumberReader } from '../../text/number-reader.js';

export const LIMITS = { employees: 3000, products: 3000, breaks: 1000, value: 1e9 };

/** A stretch of an employee's output over which each unit costs the same. */
export interface Segment {
  employee: number;
  /** Infinity in an employee's last segment. */
  units: number;
  unitCost: number;
}

export interface Workshop {
  employees: number;
  /** The units wanted of each product. */
  demand: Float64Array;
  /** By `employee * products + product`. */
  canMake: Uint8Array;
  segments: Segment[];
}

function readRising(reader: NumberReader, count: number, noun: string, employee: number): number[] {
  let previous = 0;
  return Array.from({ length: count }, () => {
    const value = reader.integer(`a ${noun}`, 0, LIMITS.value);
    if (value < previous)
      reader.fail(`employee ${employee + 1} has ${noun}s that fall, from ${previous} to ${value}`);
    return (previous = value);
  });
}

function readSegments(reader: NumberReader, employee: number): Segment[] {
  const count = reader.integer("an employee's number of thresholds", 0, LIMITS.breaks);
  const ends = [0, ...readRising(reader, count, 'threshold', employee), Infinity];
  const costs = readRising(reader, count + 1, 'cost', employee);
  return costs.map((unitCost, index) => ({ employee, units: ends[index + 1] - ends[index], unitCost }));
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
  const segments = Array.from({ length: employees }, (_, employee) => readSegments(reader, employee)).flat();
  return { employees, demand, canMake, segments };
}
