import type { LabelShape, SubsetShape } from '../../shapes/known.js';
import type { Numbers } from '../../shapes/order.js';
import type { LabelsView, Reader } from '../model.js';
import type { Block, Cells, Writer } from '../statement/cells.js';
import { PairDomain } from '../statement/domains.js';
import type { Part, PartCells } from './part.js';

/** Gives a reader of labels its `pairs`. */
export function withPairs(read: Reader, size: number): LabelsView {
  const pairs: LabelsView['pairs'] = (edges) => new PairDomain(read, size, edges);
  return Object.assign(read, { pairs });
}

/** Labels or a subset: a cell for each item. */
export class LabelPart implements Part {
  readonly view: LabelsView;
  readonly size: number;
  readonly groupCount: number;
  readonly groupOf: Reader;
  readonly labels: { block: Block; count: number; read: Reader };

  constructor(
    readonly name: string | undefined,
    readonly shape: LabelShape | SubsetShape,
    cells: Cells,
  ) {
    const block = cells.allocate(name ?? 'the answer', (this.size = shape.size));
    this.groupCount = shape.labelCount;
    this.groupOf = this.view = withPairs(cells.reader(block, true), shape.size);
    this.labels = { block, count: shape.labelCount, read: this.view };
  }

  open(answer: unknown, frame: Writer): PartCells {
    frame.values.set(answer as Numbers, this.labels.block.base);
    return { enter: () => undefined };
  }
}
