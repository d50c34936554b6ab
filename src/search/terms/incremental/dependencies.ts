import { MOST_READS, tooManyReads } from '../statement/cells.js';
import { Adjacency } from './adjacency.js';

/** Which cells each node has read, and the reverse. What a node reads may depend on the answer. */
export class Dependencies {
  readonly reads: Adjacency;
  /** Empty until `complete`. */
  readers: Adjacency;
  private isComplete = false;
  /** The different cells that the running node has read so far. */
  private readonly trace: Int32Array;
  private traced = 0;
  /** A cell is in the trace if it has the present stamp. */
  private readonly stamps: Int32Array;
  private stamp = 1;

  constructor(nodeCount: number, cellCount: number) {
    this.reads = new Adjacency(nodeCount);
    this.readers = new Adjacency(cellCount, 0);
    this.trace = new Int32Array(cellCount);
    this.stamps = new Int32Array(cellCount);
  }

  noteRead(cell: number): void {
    if (this.stamps[cell] === this.stamp) return;
    this.stamps[cell] = this.stamp;
    this.trace[this.traced++] = cell;
  }

  /** Gives the reads since the last call to a node. */
  attribute(node: number): void {
    if (!this.isKnown(node)) {
      if (this.isComplete) this.updateReaders(node);
      this.reads.replace(node, this.trace, this.traced);
      if (!this.isComplete && this.reads.used > MOST_READS) throw tooManyReads();
    }
    this.traced = 0;
    if (++this.stamp < 2 ** 30) return;
    this.stamps.fill(0);
    this.stamp = 1;
  }

  /** To be called once every node has been evaluated for the first time. */
  complete(): void {
    this.readers = this.reads.transposed(this.stamps.length);
    this.isComplete = true;
  }

  /** A node that stopped reading early keeps its longer list, since it will most likely need it again. */
  private isKnown(node: number): boolean {
    const { trace, traced } = this;
    const { entries, starts, counts } = this.reads;
    if (traced > counts[node]) return false;
    for (let at = 0; at < traced; at++) if (entries[starts[node] + at] !== trace[at]) return false;
    return true;
  }

  private updateReaders(node: number): void {
    const { reads, readers, stamps, stamp, trace } = this;
    for (let at = 0; at < reads.counts[node]; at++) {
      const cell = reads.at(node, at);
      if (stamps[cell] === stamp) stamps[cell] = 0;
      else readers.remove(cell, node);
    }
    for (let at = 0; at < this.traced; at++) if (stamps[trace[at]] === stamp) readers.add(trace[at], node);
  }
}
