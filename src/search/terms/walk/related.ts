// Which of a labelling's items are neighbours, as far as the terms tell.
import type { IndexSet } from '../../../base/index-set.js';
import type { Random } from '../../../base/random.js';
import { type Draws, Pairs } from '../../shapes/pairs.js';
import type { Evaluator } from '../incremental/evaluator.js';
import type { Nodes } from '../incremental/nodes.js';
import { TotalNodes } from '../incremental/totals.js';
import type { Graph } from '../pairs/graph.js';
import type { LabelPart } from '../parts/label-part.js';
import type { Family } from '../statement/families.js';

/** Each family that relates items gives moves of its own. More kinds would each get too little time. */
const MOST_KINDS = 4;
/** Draws an item that shares something with the given one, or gives that one back. */
export interface Relation {
  /** The family that they share. */
  readonly family: Family;
  partnerOf(item: number): number;
}

/** Unlike `random.below`, it is never taken for part of a move's choice and swept. */
export function anyUnder(random: Random, count: number): number {
  return (random.fraction() * count) | 0;
}

class SharedEdge implements Relation {
  constructor(
    readonly family: Family,
    private readonly graph: Graph,
    private readonly random: Random,
  ) {}

  partnerOf(item: number): number {
    const { starts, others } = this.graph;
    const count = starts[item + 1] - starts[item];
    return count > 0 ? others[starts[item] + anyUnder(this.random, count)] : item;
  }
}

/** Through one of a family's terms that reads the item, or one of its totals that the item is in. */
class SharedNode implements Relation {
  constructor(
    private readonly evaluator: Evaluator,
    private readonly layer: Nodes,
    private readonly part: LabelPart,
    private readonly random: Random,
  ) {}

  get family(): Family {
    return this.layer.family;
  }

  partnerOf(item: number): number {
    const { base, size } = this.part.labels.block;
    const { reads } = this.evaluator.dependencies;
    const reader = this.readerOf(base + item);
    const node = reader >= 0 && this.layer instanceof TotalNodes ? this.fellowOf(this.layer, reader) : reader;
    if (node < 0 || reads.counts[node] === 0) return item;
    const other = reads.at(node, anyUnder(this.random, reads.counts[node])) - base;
    return other >= 0 && other < size ? other : item;
  }

  /** One of the layer's nodes that read a cell, or -1. */
  readerOf(cell: number): number {
    const { readers } = this.evaluator.dependencies;
    const { first, family } = this.layer;
    const count = readers.counts[cell];
    for (
      let left = count, at = anyUnder(this.random, count);
      left > 0;
      left--, at = at > 0 ? at - 1 : count - 1
    ) {
      const node = readers.at(cell, at);
      if (node >= first && node < first + family.size) return node;
    }
    return -1;
  }

  /** Another member of a node's group. One that adds nothing is paired with one that does, whose place it may take. */
  private fellowOf({ first, groups, values, members, activeCounts }: TotalNodes, node: number): number {
    const group = groups[node - first];
    const count = group < 0 ? 0 : values[node - first] === 0 ? activeCounts[group] : members.counts[group];
    return count > 0 ? first + members.at(group, anyUnder(this.random, count)) : -1;
  }
}

class RelatedPairs extends Pairs<{ relation: Relation; random: Random; size: number }> {
  draw(): void {
    const { relation, random, size } = this.given;
    this.second = relation.partnerOf((this.first = random.below(size)));
  }
}

/** Few of a subset's items may be chosen, so those are also drawn by themselves. */
class ChosenPairs extends Pairs<{ relation: Relation; random: Random; chosen: IndexSet }> {
  draw(): void {
    const { relation, random, chosen } = this.given;
    this.first = this.second = chosen.members[anyUnder(random, chosen.size)];
    if (chosen.size > 0) this.second = relation.partnerOf(this.first);
  }
}

/** Whether a layer joins some of the part's items to others. Totals by label join only items with the same label. */
function relatesItems({ dependencies: { reads } }: Evaluator, layer: Nodes, part: LabelPart): boolean {
  const { base, size } = part.labels.block;
  const { family, first } = layer;
  if (family.kind === 'total' && family.groupedBy === part) return false;
  for (let node = first; node < first + family.size; node++) {
    let count = 0;
    for (let at = 0; at < reads.counts[node]; at++) if ((reads.at(node, at) - base) >>> 0 < size) count++;
    if (count > (family.kind === 'total' ? 0 : 1)) return true;
  }
  return false;
}

export function relationsOf(evaluator: Evaluator, part: LabelPart, random: Random): Relation[] {
  const tables = evaluator.pairs
    .map(({ table }) => table)
    .filter((table) => table.part === part && table.graph.others.length > 0);
  return [
    ...tables.map(({ family, graph }) => new SharedEdge(family, graph, random)),
    ...evaluator.layers
      .filter((layer) => relatesItems(evaluator, layer, part))
      .map((layer) => new SharedNode(evaluator, layer, part, random)),
  ].slice(0, MOST_KINDS);
}

/** Ways to draw two items of a part that bear on each other. */
export function relatedDraws(relations: Relation[], size: number, random: Random, chosen?: IndexSet): Draws {
  const draws: Draws = {};
  relations.forEach((relation, index) => {
    const name = index === 0 ? 'Neighbours' : `Neighbours${index + 1}`;
    draws[name] = new RelatedPairs({ relation, random, size });
    if (chosen) draws[`Chosen${name}`] = new ChosenPairs({ relation, random, chosen });
  });
  return draws;
}
