import type { JobsInput } from './input.js';

/** What each employee can make, as a bit set of products with its empty words left out. */
export class Skills {
  readonly wordsPerSet: number;
  /** An employee's entries are `first[employee]` up to the next employee's first. */
  readonly first: Int32Array;
  /** By entry: bit b stands for product `32 * word + b`. */
  readonly word: Int32Array;
  readonly bits: Int32Array;

  constructor({ employees, demand: { length: products }, canMake }: JobsInput) {
    this.wordsPerSet = Math.ceil(products / 32);
    this.first = new Int32Array(employees + 1);
    this.word = new Int32Array(employees * this.wordsPerSet);
    this.bits = new Int32Array(this.word.length);
    for (let employee = 0, entry = 0; employee < employees; this.first[++employee] = entry) {
      for (let word = 0; word < this.wordsPerSet; word++) {
        const end = Math.min(32 * (word + 1), products);
        let bits = 0;
        for (let product = 32 * word; product < end; product++)
          bits |= canMake[employee * products + product] << product;
        if (bits === 0) continue;
        this.word[entry] = word;
        this.bits[entry++] = bits;
      }
    }
  }

  /** The first product among some of an entry's bits. */
  lowestProduct(entry: number, bits: number): number {
    return 32 * this.word[entry] + 31 - Math.clz32(bits & -bits);
  }
}
