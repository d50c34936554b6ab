import { Budget } from '../../search/budget.js';
import { Random } from '../../search/random.js';
import { heldKarpBound } from './bound/held-karp.js';
import { LARGEST_PROVABLE, proveShortest } from './bound/proof.js';
import { type Instance, type Route, timeOf } from './instance.js';
import { isSameTime, mergeTOpt, type TOptEstimate } from './notes.js';
import { Evolution } from './search/evolution.js';
import { exactOrder, LARGEST_EXACT } from './search/exact.js';
import { Field } from './search/field.js';

const FIRST_LOOK_STEPS = { perObject: 2000, most: 1_000_000 };
/** Shares of a slice. They are all that t_opt ever takes, since it wins no points. */
const SHARE = { search: 0.15, confirmedSearch: 0.02, bound: 0.1 };
const CONFIRMATIONS = 2;

function estimateOf(instance: Instance, path: Route, rest: Partial<TOptEstimate>): TOptEstimate {
  return {
    lowerBound: 0,
    confirmations: 0,
    isAscentDone: false,
    ...rest,
    path,
    time: timeOf(instance, path),
  };
}

function searchPath(
  field: Field,
  known: Route[],
  random: Random,
  budget: Budget,
): { fresh: Route; merged: Route } {
  const evolution = new Evolution(field, random, () => undefined);
  const best = (): Route => field.routeOf(evolution.population.members[0].order);
  evolution.explore(budget.share(0.85));
  const fresh = best();
  evolution.merge(
    known.map((route) => field.orderOf(route)),
    budget,
  );
  return { fresh, merged: best() };
}

function ascend(field: Field, estimate: TOptEstimate, budget: Budget): TOptEstimate {
  const { length, isFinal } = heldKarpBound(field, estimate.time - field.size, budget);
  return mergeTOpt(estimate, { ...estimate, lowerBound: length + field.size, isAscentDone: isFinal });
}

/** Exact for a small test; else a quick search and a quick bound, the same every time. */
export function firstTOpt(instance: Instance): TOptEstimate {
  const field = new Field(instance, false);
  if (field.size <= LARGEST_EXACT) {
    const path = field.routeOf(exactOrder(field));
    return estimateOf(instance, path, { lowerBound: timeOf(instance, path) });
  }
  const steps = Math.min(FIRST_LOOK_STEPS.perObject * field.size, FIRST_LOOK_STEPS.most);
  const { merged } = searchPath(field, [], new Random('t_opt'), Budget.of({ steps }));
  return ascend(field, estimateOf(instance, merged, {}), Budget.of({ steps: steps / 2 }));
}

/** Spends a small share of a slice on narrowing t_opt from both sides. */
export async function refineTOpt(
  instance: Instance,
  known: TOptEstimate,
  bestRoute: Route,
  random: Random,
  slice: Budget,
): Promise<TOptEstimate> {
  if (isSameTime(known.time, known.lowerBound)) return known;
  const field = new Field(instance, false);
  const share = known.confirmations < CONFIRMATIONS ? SHARE.search : SHARE.confirmedSearch;
  const { fresh, merged } = searchPath(field, [known.path, bestRoute], random, slice.share(share));
  const confirmations = isSameTime(timeOf(instance, fresh), known.time) ? known.confirmations + 1 : 0;
  const estimate = mergeTOpt(known, estimateOf(instance, merged, { confirmations }));

  // A proof is quick only against the true optimum, so it waits until searches agree.
  if (field.size > LARGEST_PROVABLE || estimate.confirmations < CONFIRMATIONS) {
    return estimate.isAscentDone ? estimate : ascend(field, estimate, slice.share(SHARE.bound));
  }
  const { order, lowerBound, isProved } = await proveShortest(
    field,
    field.orderOf(estimate.path),
    slice.share(SHARE.bound),
  );
  const path = field.routeOf(order);
  return mergeTOpt(
    estimate,
    estimateOf(instance, path, { lowerBound: isProved ? timeOf(instance, path) : lowerBound + field.size }),
  );
}
