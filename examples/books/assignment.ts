// Which library ships which book, kept close to the optimum while capacities change.
import type { Input } from './rules.js';
import type { Tables } from './tables.js';

/** The price of a library with no capacity: above every score. */
const CLOSED = 1e9;

/**
 * Each library has gone down its books, best first, as far as its `cut`, and taken those that were free. Its `price`
 * is the score at the cut: about what it gains from one more slot. So a book belongs with its cheapest holder.
 */
export class Assignment {
  /** What the score has gained since `begin`. */
  gain = 0;
  private readonly scores: Int32Array;
  private readonly capacity: Int32Array;
  private readonly load: Int32Array;
  private readonly cut: Int32Array;
  private readonly price: Int32Array;
  /** The four arrays above are parts of this one, so that one copy saves them all. */
  private readonly state: Int32Array;
  private readonly savedState: Int32Array;
  /** Since `begin`, in pairs: a book, and the shipper that it had. */
  private readonly log: number[] = [];
  private logLength = 0;

  constructor(
    { scores }: Input,
    private readonly tables: Tables,
    private readonly shipper: Int32Array,
    capacities: Int32Array,
  ) {
    const { length } = capacities;
    const { start, items } = tables.books;
    const part = (index: number): Int32Array => this.state.subarray(index * length, (index + 1) * length);
    this.scores = scores;
    this.state = new Int32Array(4 * length);
    this.savedState = this.state.slice();
    [this.capacity, this.load, this.cut, this.price] = [0, 1, 2, 3].map(part);
    this.capacity.set(capacities);
    for (let id = 0; id < length; id++) {
      this.cut[id] = start[id];
      for (let at = start[id]; at < start[id + 1]; at++) {
        if (shipper[items[at]] !== id) continue;
        this.load[id]++;
        this.cut[id] = at + 1;
      }
      this.reprice(id);
    }
  }

  begin(): void {
    this.savedState.set(this.state);
    this.gain = this.logLength = 0;
  }

  undo(): void {
    this.state.set(this.savedState);
    for (let at = this.logLength - 2; at >= 0; at -= 2) this.shipper[this.log[at]] = this.log[at + 1];
  }

  /** Libraries grow before others shrink, so that they can take what is dropped. */
  resize(capacities: Int32Array): void {
    const { capacity } = this;
    for (let id = 0; id < capacity.length; id++) {
      if (capacities[id] <= capacity[id]) continue;
      if (capacity[id] === 0) this.cut[id] = this.tables.books.start[id];
      capacity[id] = capacities[id];
      this.fill(id);
    }
    for (let id = 0; id < capacity.length; id++) {
      if (capacities[id] === capacity[id]) continue;
      capacity[id] = capacities[id];
      this.reprice(id);
      this.trim(id);
    }
  }

  /** A library takes books from dearer holders, and gives its own to cheaper ones. */
  trade(id: number): void {
    const { start, items } = this.tables.books;
    this.fill(id);
    for (let at = start[id]; at < this.cut[id]; at++) {
      const book = items[at];
      const from = this.shipper[book];
      const to = from === id ? this.cheapestHolder(book) : id;
      if (this.price[to] >= (from < 0 ? this.scores[book] : this.price[from])) continue;
      this.assign(book, to);
      if (from >= 0) this.fill(from);
      this.trim(to);
    }
  }

  /** Takes free books until the library is full. */
  private fill(id: number): void {
    const { start, items } = this.tables.books;
    while (this.load[id] < this.capacity[id] && this.cut[id] < start[id + 1]) {
      const book = items[this.cut[id]++];
      if (this.shipper[book] < 0) this.assign(book, id);
    }
    this.reprice(id);
  }

  /** Drops the worst books until the rest fit. A holder that takes one may drop a worse one: an ejection chain. */
  private trim(id: number): void {
    while (this.load[id] > this.capacity[id]) {
      const book = this.tables.books.items[--this.cut[id]];
      if (this.shipper[book] !== id) continue;
      this.reprice(id);
      const to = this.cheapestHolder(book);
      const isWanted = this.price[to] < this.scores[book];
      this.assign(book, isWanted ? to : -1);
      if (isWanted) this.trim(to);
    }
  }

  private assign(book: number, to: number): void {
    const from = this.shipper[book];
    this.log[this.logLength++] = book;
    this.log[this.logLength++] = from;
    this.shipper[book] = to;
    if (from < 0) this.gain += this.scores[book];
    else this.load[from]--;
    if (to < 0) this.gain -= this.scores[book];
    else this.load[to]++;
  }

  private reprice(id: number): void {
    const { start, items } = this.tables.books;
    const next = this.cut[id] < start[id + 1] ? this.scores[items[this.cut[id]]] : 0;
    this.price[id] = this.capacity[id] > 0 ? next : CLOSED;
  }

  private cheapestHolder(book: number): number {
    const { start, items } = this.tables.holders;
    let best = items[start[book]];
    for (let at = start[book] + 1; at < start[book + 1]; at++) {
      if (this.price[items[at]] < this.price[best]) best = items[at];
    }
    return best;
  }
}
