import type { KnownShape } from '../../shapes/known.js';
import type { Reader } from '../model.js';
import type { Block, Writer } from '../statement/cells.js';

/** One shape of a model's answer, laid out in cells. */
export interface Part {
  /** Undefined if it is the whole answer. */
  readonly name: string | undefined;
  readonly shape: KnownShape;
  /** What the model reads it through. */
  readonly view: unknown;
  readonly size: number;
  /** Its labels or lists, as groups for totals. */
  readonly groupCount: number;
  readonly groupOf: Reader;
  /** Each item's label, or the item at each place; lists have neither. */
  readonly labels: { block: Block; count: number; read: Reader } | undefined;
  /** Writes an answer's part into the cells. */
  open(answer: unknown, frame: Writer): PartCells;
}

/** A part of one answer, in one frame. */
export interface PartCells {
  enter(): void;
}
