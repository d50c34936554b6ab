import { unshared } from '../../../base/unshared.js';
import { checkMembers } from '../../shapes/arguments.js';
import type { ListShape, PermutationShape } from '../../shapes/known.js';
import type { Numbers } from '../../shapes/order.js';
import type { LinkOptions, ListsView, Reader } from '../model.js';
import { type Block, type Cells, refusingMisuse, type Writer } from '../statement/cells.js';
import { LinkDomain } from '../statement/domains.js';
import { withPairs } from './label-part.js';
import { ASPECTS, type BlockName, ListCells, type ListedPart } from './list-cells.js';
import type { Part } from './part.js';

function fillingFirst(part: ListPart, aspect: number, read: Reader): Reader {
  return (index) => {
    if ((part.current.filled & aspect) === 0) part.current.fill(aspect);
    return read(index);
  };
}

function itemsReader(first: Reader, next: Reader, arrays: (number[] | undefined)[]): ListsView['items'] {
  return (list) => {
    const items = (arrays[list] ??= []);
    let length = 0;
    for (let item = first(list); item >= 0; item = next(item)) items[length++] = item;
    if (items.length > length) items.length = length;
    return items;
  };
}

/** Lays out cells for each item's list, place and neighbours, and for each list's ends. */
export class ListPart implements ListedPart {
  readonly view: ListsView;
  readonly size: number;
  readonly groupCount: number;
  readonly groupOf: Reader;
  readonly labels: Part['labels'];
  readonly blocks: Record<BlockName, Block>;
  readonly readers: Record<BlockName, Reader>;
  current: ListCells;

  constructor(
    readonly name: string | undefined,
    readonly shape: ListShape | PermutationShape,
    cells: Cells,
  ) {
    const size = (this.size = shape.size);
    const isOrder = shape.kind === 'permutation';
    const lists = (this.groupCount = isOrder ? 1 : shape.listCount);
    const layout: Record<BlockName, [size: number, aspect: number]> = {
      at: [isOrder ? size : 0, ASPECTS.at],
      listOf: [size, ASPECTS.list],
      placeOf: [size, ASPECTS.place],
      next: [size, ASPECTS.chain],
      previous: [size, ASPECTS.chain],
      sideOf: [2 * size, ASPECTS.sides],
      first: [lists, ASPECTS.ends],
      last: [lists, ASPECTS.ends],
      lengthOf: [lists, ASPECTS.ends],
    };
    const blocks = (this.blocks = {} as Record<BlockName, Block>);
    const readers = (this.readers = {} as Record<BlockName, Reader>);
    for (const key of Object.keys(layout) as BlockName[]) {
      const [length, aspect] = layout[key];
      blocks[key] = cells.allocate(`${key === 'at' ? '' : `${key} of `}${name ?? 'the answer'}`, length);
      readers[key] = refusingMisuse(unshared(fillingFirst)(this, aspect, cells.reader(blocks[key], true)));
    }
    const { at, listOf, placeOf, next, previous, first, last, lengthOf } = readers;
    const items = unshared(itemsReader)(first, next, new Array<undefined>(lists));
    function links(options: LinkOptions = {}): LinkDomain {
      checkMembers('the options of links', options, ['end', 'isDirected']);
      return new LinkDomain(readers, size, options.end, options.isDirected ?? false);
    }
    const view = { listOf, placeOf, next, previous, first, last, lengthOf, items, links };
    this.view = isOrder ? Object.assign(withPairs(at, size), view) : refusingMisuse(view);
    this.groupOf = listOf;
    this.labels = isOrder ? { block: blocks.at, count: size, read: at } : undefined;
    // Until a frame is entered, a read must reach the cells, which refuse it by name.
    this.current = new ListCells(this, [], { values: cells.values, write: () => undefined });
    this.current.filled = ~0;
  }

  open(answer: unknown, frame: Writer): ListCells {
    return new ListCells(this, (this.shape.kind === 'lists' ? answer : [answer]) as Numbers[], frame);
  }
}
