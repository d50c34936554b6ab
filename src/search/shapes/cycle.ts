import { Order } from './order.js';

/** A permutation read as a closed tour, which has no fixed start or direction. */
export class Cycle extends Order {
  /** The item after this one, for a `step` of 1, or before it, for -1. */
  beside(item: number, step: number): number {
    const place = this.placeOf(item) + step;
    return this.items[place === this.size ? 0 : place < 0 ? this.size - 1 : place];
  }

  /** How many steps of this direction lead from one item to another. */
  stepsBetween(from: number, to: number, step: number): number {
    const steps = step * (this.placeOf(to) - this.placeOf(from));
    return steps < 0 ? steps + this.size : steps;
  }

  /** Reverses the path from `first` to `last` that leads away from `before`, or the rest if that is shorter. */
  reversePath(before: number, first: number, last: number): void {
    const { size } = this;
    const isForwards = this.beside(before, 1) === first;
    let low = this.placeOf(isForwards ? first : last);
    let length = this.stepsBetween(first, last, isForwards ? 1 : -1) + 1;
    if (2 * length > size) {
      low = (low + length) % size;
      length = size - length;
    }
    for (let high = (low + length - 1) % size; length > 1; length -= 2) {
      this.swap(low, high);
      if (++low === size) low = 0;
      if (--high < 0) high = size - 1;
    }
  }
}
