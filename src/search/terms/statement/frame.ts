import type { PartCells } from '../parts/part.js';
import type { Writer } from './cells.js';
import { blame, type Family } from './families.js';
import type { Statement } from './statement.js';

/** The cells of one answer. A statement's readers show one frame at a time. */
export class Frame implements Writer {
  readonly values: Float64Array;
  readonly parts: PartCells[];

  /** The answer must fit its shapes. */
  constructor(
    readonly statement: Statement,
    answer: unknown,
  ) {
    this.values = new Float64Array(statement.cells.count);
    this.parts = statement.split(answer).map((own, index) => statement.parts[index].open(own, this));
  }

  write(cell: number, value: number): void {
    this.values[cell] = value;
  }

  /** Makes the readers show this frame. */
  enter(): void {
    const { cells } = this.statement;
    if (cells.values === this.values) return;
    cells.values = this.values;
    for (const part of this.parts) part.enter();
  }

  /** Lets `look` run a family's functions on this frame, and leaves no reader usable afterwards. */
  within<Result>(family: Family, look: () => Result): Result {
    const { cells } = this.statement;
    this.enter();
    cells.allow(family);
    try {
      return look();
    } catch (error) {
      throw blame(family, error);
    } finally {
      cells.readable = -1;
      cells.listener = undefined;
    }
  }

  /** As `within`, for labels that no answer may have: undefined if it fails. The search meets any real error too. */
  attempt<Result>(family: Family, look: () => Result): Result | undefined {
    try {
      return this.within(family, look);
    } catch {
      return undefined;
    }
  }
}
