import type { JobsInput } from './input.js';
import { Skills } from './skills.js';

/** Some employees, and the products that they alone are to make. */
export interface Group {
  employees: number[];
  products: number[];
}

const UNREACHED = -1;

/**
 * A flow of units from employees to products, raised by Dinic's algorithm. Sets of products are bit sets, so a phase
 * looks at 32 of an employee's skills at once.
 */
export class Flow {
  /** By `product * employees + employee`. */
  readonly made: Int32Array;
  /** By employee: the units made, and the most allowed. */
  readonly output: Float64Array;
  readonly capacity: Float64Array;
  private readonly unmet: Float64Array;
  /** By product, those who make it, and some who no longer do. */
  private readonly makers: number[][];
  private readonly skills: Skills;

  /** By employee, how many products lie on the shortest way from an employee with capacity to spare. */
  private readonly level: Int32Array;
  private readonly queue: Int32Array;
  private readonly unreached: Int32Array;
  /** For each level, the set of products first reached from it that may still lead to unmet demand. */
  private readonly open: Int32Array;
  /** Where each employee's and each product's search for a way on has got to in this phase. */
  private readonly nextSkill: Int32Array;
  private readonly nextMaker: Int32Array;

  constructor(private readonly input: JobsInput) {
    const { employees, demand } = input;
    this.made = new Int32Array(employees * demand.length);
    this.output = new Float64Array(employees);
    this.capacity = new Float64Array(employees);
    this.unmet = demand.slice();
    this.makers = Array.from(demand, () => []);
    this.skills = new Skills(input);
    this.level = new Int32Array(employees);
    this.queue = new Int32Array(employees);
    this.unreached = new Int32Array(this.skills.wordsPerSet);
    this.open = new Int32Array(employees * this.skills.wordsPerSet);
    this.nextSkill = new Int32Array(employees);
    this.nextMaker = new Int32Array(demand.length);
  }

  /** Makes a group's flow a maximum one. No employee's output falls. */
  maximize(group: Group): void {
    const { output, capacity, level } = this;
    while (this.findLevels(group)) {
      for (const employee of group.employees) {
        if (level[employee] === 0)
          output[employee] += this.push(employee, capacity[employee] - output[employee]);
      }
    }
  }

  /** The minimum cut of the group last maximized: where capacity exceeds demand, and where all of it is used. */
  cut({ employees, products }: Group): { ample: Group; scarce: Group } {
    const ample: Group = { employees: [], products: [] };
    const scarce: Group = { employees: [], products: [] };
    for (const employee of employees)
      (this.level[employee] === UNREACHED ? scarce : ample).employees.push(employee);
    for (const product of products)
      (this.unreached[product >> 5] & (1 << product) ? scarce : ample).products.push(product);
    return { ample, scarce };
  }

  clear({ employees, products }: Group): void {
    for (const employee of employees) this.output[employee] = 0;
    for (const product of products) {
      for (const maker of this.makers[product]) this.made[product * this.output.length + maker] = 0;
      this.makers[product].length = 0;
      this.unmet[product] = this.input.demand[product];
    }
  }

  /** Breadth first: from employees to what they can make, and on to those who make it. Returns whether demand was reached. */
  private findLevels({ employees, products }: Group): boolean {
    const { level, queue, unreached, open } = this;
    const { first, word, bits, wordsPerSet } = this.skills;
    let tail = 0;
    for (const employee of employees) {
      level[employee] = this.output[employee] < this.capacity[employee] ? 0 : UNREACHED;
      if (level[employee] === 0) queue[tail++] = employee;
    }
    unreached.fill(0);
    for (const product of products) unreached[product >> 5] |= 1 << product;
    let hasReachedDemand = false;
    for (let head = 0; head < tail; head++) {
      const employee = queue[head];
      const openSet = level[employee] * wordsPerSet;
      if (head === 0 || level[queue[head - 1]] < level[employee])
        open.fill(0, openSet, openSet + wordsPerSet);
      this.nextSkill[employee] = first[employee];
      for (let skill = first[employee]; skill < first[employee + 1]; skill++) {
        const reached = bits[skill] & unreached[word[skill]];
        if (reached === 0) continue;
        unreached[word[skill]] ^= reached;
        open[openSet + word[skill]] |= reached;
        for (let left = reached; left !== 0; left &= left - 1) {
          const product = this.skills.lowestProduct(skill, left);
          hasReachedDemand ||= this.unmet[product] > 0;
          tail = this.enqueueMakers(product, level[employee] + 1, tail);
        }
      }
    }
    return hasReachedDemand;
  }

  /** Also forgets those who no longer make the product. Returns the queue's new length. */
  private enqueueMakers(product: number, makersLevel: number, queued: number): number {
    const { level } = this;
    const makers = this.makers[product];
    let tail = queued;
    let kept = 0;
    for (const maker of makers) {
      if (this.made[product * level.length + maker] === 0) continue;
      makers[kept++] = maker;
      if (level[maker] === UNREACHED) level[(this.queue[tail++] = maker)] = makersLevel;
    }
    if (kept < makers.length) makers.length = kept;
    this.nextMaker[product] = 0;
    return tail;
  }

  /** Gives an employee up to `most` more units to make: unmet ones, or those of makers who can get others instead. */
  private push(employee: number, most: number): number {
    const { level, open, made, nextSkill, nextMaker } = this;
    const { first, word, bits, wordsPerSet } = this.skills;
    let left = most;
    while (left > 0 && nextSkill[employee] < first[employee + 1]) {
      const skill = nextSkill[employee];
      const openWord = level[employee] * wordsPerSet + word[skill];
      const choices = bits[skill] & open[openWord];
      if (choices === 0) {
        nextSkill[employee]++;
        continue;
      }
      const product = this.skills.lowestProduct(skill, choices);
      const makers = this.makers[product];
      let units = Math.min(left, this.unmet[product]);
      this.unmet[product] -= units;
      while (units < left && nextMaker[product] < makers.length) {
        const maker = makers[nextMaker[product]];
        const cell = product * level.length + maker;
        const freed =
          level[maker] > level[employee] ? this.push(maker, Math.min(left - units, made[cell])) : 0;
        made[cell] -= freed;
        units += freed;
        if (units < left) nextMaker[product]++;
      }
      if (units < left) open[openWord] ^= 1 << product;
      if (units > 0 && made[product * level.length + employee] === 0) makers.push(employee);
      made[product * level.length + employee] += units;
      left -= units;
    }
    return most - left;
  }
}
