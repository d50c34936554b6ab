// Keeps one task's tests in order, so that choosing a slice does not go through them all.

import { furthestBehind } from '../base/stride.js';
import type { TestState } from '../model/test-state.js';
import type { Account } from './account.js';
import { FoldTree } from './fold-tree.js';
import { hasUntried } from './solver-queue.js';

export type Filter = (account: Account) => boolean;

/** Over the tests that are being searched. */
export interface Totals {
  count: number;
  weight: number;
  pace: number;
  greatestWeight: number;
  greatestFreshness: number;
  /** The least virtual time of all, and of those that can gain points. */
  front: number;
  gainingFront: number;
}

const NO_TESTS: Totals = {
  count: 0,
  weight: 0,
  pace: 0,
  greatestWeight: 0,
  greatestFreshness: 0,
  front: Infinity,
  gainingFront: Infinity,
};

function totalsOf({ weight, pace, freshness, virtualTime }: Account): Totals {
  if (weight === null) return NO_TESTS;
  return {
    count: 1,
    weight,
    pace,
    greatestWeight: weight,
    greatestFreshness: freshness,
    front: virtualTime,
    gainingFront: weight > 0 ? virtualTime : Infinity,
  };
}

function together(one: Totals, other: Totals): Totals {
  return {
    count: one.count + other.count,
    weight: one.weight + other.weight,
    pace: one.pace + other.pace,
    greatestWeight: Math.max(one.greatestWeight, other.greatestWeight),
    greatestFreshness: Math.max(one.greatestFreshness, other.greatestFreshness),
    front: Math.min(one.front, other.front),
    gainingFront: Math.min(one.gainingFront, other.gainingFront),
  };
}

export function turnIn({ record }: TestState): number {
  return record.turn ?? 0;
}

/** Those that have waited longest come first, so that short runs in a row reach every test. */
export function byWait({ test: one }: Account, { test: other }: Account): number {
  return (
    turnIn(one) - turnIn(other) ||
    Number(one.best !== null) - Number(other.best !== null) ||
    one.input.source.text.length - other.input.source.text.length
  );
}

export function isUntried(account: Account, elapsed: number): boolean {
  return account.granted === 0 || hasUntried(account, elapsed);
}

export class TestQueue<Kind extends Account> {
  private readonly places = new Map<Kind, number>();
  private nextPlace = 0;
  /** They are placed anew at the next question, by when their records have been written. */
  private readonly changed = new Set<Kind>();
  private readonly sums = new FoldTree(NO_TESTS, together);
  private readonly orders: Record<'all' | 'untried', FoldTree<Kind | undefined>>;

  /** The tests for which `goesLast` holds stand behind all others. */
  constructor(goesLast: Filter) {
    const earlier = (one: Kind | undefined, other: Kind | undefined): Kind | undefined => {
      if (!one || !other) return one ?? other;
      if (goesLast(one) !== goesLast(other)) return goesLast(one) ? other : one;
      return furthestBehind([one, other], byWait);
    };
    this.orders = { all: new FoldTree(undefined, earlier), untried: new FoldTree(undefined, earlier) };
  }

  get totals(): Totals {
    this.catchUp();
    return this.sums.total;
  }

  /** Unlike the rest, this goes through all tests. */
  get searched(): Kind[] {
    return [...this.places.keys()].filter(({ weight }) => weight !== null);
  }

  /** Adds an account, or takes note that it or its test's record is changing. */
  update(account: Kind): void {
    if (!this.places.has(account)) this.places.set(account, this.nextPlace++);
    this.changed.add(account);
  }

  remove(account: Kind): void {
    account.weight = null;
    this.update(account);
    this.catchUp();
    this.places.delete(account);
    if (this.places.size === 0) this.nextPlace = 0;
  }

  /** The ready test that is furthest behind. None is looked for beyond one that is not `inReach`. */
  first(order: 'all' | 'untried', isReady: Filter, inReach: Filter): Kind | undefined {
    this.catchUp();
    return this.orders[order].pick(
      (one) => one !== undefined && isReady(one),
      (one) => one === undefined || !inReach(one),
    );
  }

  private catchUp(): void {
    for (const account of this.changed) {
      const place = this.places.get(account) ?? 0;
      const searched = account.weight === null ? undefined : account;
      this.sums.set(place, totalsOf(account));
      this.orders.all.set(place, searched);
      this.orders.untried.set(place, isUntried(account, Infinity) ? searched : undefined);
    }
    this.changed.clear();
  }
}
