import { addExactly } from '../statement/exact-sum.js';
import type { TotalFamily } from '../statement/families.js';
import { Adjacency } from './adjacency.js';
import { type Host, ValuedNodes } from './nodes.js';

/** A total's nodes, and which of them each group has. */
export abstract class TotalNodes extends ValuedNodes<TotalFamily> {
  /** In each group, the active nodes come first: those whose value is not 0. */
  readonly members = new Adjacency(this.family.results.size, this.family.size);
  readonly activeCounts = new Int32Array(this.family.results.size);
  private readonly places = new Int32Array(this.family.size);

  /** Moves a dirty node to its new group, and stores its new value. */
  protected keep(at: number): void {
    const { dirty, values, groups, freshValues, freshGroups, members, activeCounts } = this;
    const node = dirty[at];
    const old = groups[node];
    const group = freshGroups[at];
    if (values[node] !== 0) this.moveTo(node, old, --activeCounts[old]);
    if (group !== old && old >= 0) this.moveTo(node, old, --members.counts[old]);
    if (group !== old && group >= 0) {
      this.places[node] = members.counts[group];
      members.add(group, node);
    }
    if (freshValues[at] !== 0) this.moveTo(node, group, activeCounts[group]++);
    values[node] = freshValues[at];
    groups[node] = group;
  }

  private moveTo(node: number, group: number, place: number): void {
    const { members, places } = this;
    const start = members.starts[group];
    const other = members.entries[start + place];
    members.entries[start + (places[other] = places[node])] = other;
    members.entries[start + (places[node] = place)] = node;
  }
}

export class SumTotalNodes extends TotalNodes {
  update(count: number, isKept: boolean): number {
    this.evaluate(count, isKept);
    const { dirty, values, groups, freshValues, freshGroups, evaluator } = this;
    const { results, spare } = this.family;
    for (let at = 0; at < count; at++) {
      const oldGroup = groups[dirty[at]];
      const oldValue = values[dirty[at]];
      const group = freshGroups[at];
      const value = freshValues[at];
      if (group < -1 || group >= results.size) return NaN;
      if (group === oldGroup && value === oldValue) continue;
      if (oldValue !== 0) addExactly(evaluator, results.base + oldGroup, spare.base + oldGroup, -oldValue);
      if (value !== 0) addExactly(evaluator, results.base + group, spare.base + group, value);
      if (!isKept) continue;
      this.keep(at);
      if (oldValue !== 0 && this.activeCounts[oldGroup] === 0) this.clear(oldGroup);
    }
    return 0;
  }

  /** Two cells are not exact for sizes that lie over 16 digits apart, and a count would see what those leave. */
  private clear(group: number): void {
    this.evaluator.write(this.family.results.base + group, 0);
    this.evaluator.write(this.family.spare.base + group, 0);
  }
}

/** The greatest or least value in each group. A group is gone through only when its extreme leaves it. */
export class ExtremeTotalNodes extends TotalNodes {
  constructor(family: TotalFamily, evaluator: Host) {
    super(family, evaluator);
    for (let group = 0; group < family.results.size; group++) this.setTop(group, -Infinity);
  }

  update(count: number, isKept: boolean): number {
    this.evaluate(count, isKept);
    const { dirty, values, groups, freshValues, freshGroups } = this;
    const { direction, spare } = this.family;
    const cells = this.evaluator.values;
    for (let at = 0; at < count; at++) if (freshGroups[at] < -1 || freshGroups[at] >= spare.size) return NaN;
    // `findTop` must see the new values, so for one pass the fresh arrays hold the old ones.
    this.exchange(count);
    for (let at = 0; at < count; at++) {
      const group = freshGroups[at];
      const old = direction * freshValues[at];
      const hasFallen = groups[dirty[at]] !== group || direction * values[dirty[at]] < old;
      if (group >= 0 && hasFallen && old === cells[spare.base + group]) this.findTop(group, old);
    }
    this.exchange(count);
    for (let at = 0; at < count; at++) {
      const value = direction * freshValues[at];
      if (freshGroups[at] >= 0 && value > cells[spare.base + freshGroups[at]])
        this.setTop(freshGroups[at], value);
    }
    for (let at = 0; isKept && at < count; at++) this.keep(at);
    return 0;
  }

  /** Swaps the dirty nodes' old and new values and groups. */
  private exchange(count: number): void {
    const { dirty, values, groups, freshValues, freshGroups } = this;
    for (let at = 0; at < count; at++) {
      const value = values[dirty[at]];
      const group = groups[dirty[at]];
      values[dirty[at]] = freshValues[at];
      groups[dirty[at]] = freshGroups[at];
      freshValues[at] = value;
      freshGroups[at] = group;
    }
  }

  /** Among the members that stay. It stops at one that equals the old extreme, so ties are cheap. */
  private findTop(group: number, old: number): void {
    const { members, values, groups } = this;
    let top = -Infinity;
    for (let place = 0; place < members.counts[group] && top < old; place++) {
      const node = members.at(group, place);
      if (groups[node] === group) top = Math.max(top, this.family.direction * values[node]);
    }
    this.setTop(group, top);
  }

  private setTop(group: number, top: number): void {
    const { direction, results, spare, ifEmpty } = this.family;
    this.evaluator.write(spare.base + group, top);
    this.evaluator.write(results.base + group, top > -Infinity ? direction * top : ifEmpty);
  }
}
