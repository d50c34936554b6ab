import type { Budget } from '../../base/budget.js';
import { temperatureIn } from '../anneal.js';
import { NO_MOVE } from '../shapes/changes.js';
import { isLists } from '../shapes/known.js';
import { ListPart } from '../terms/parts/list-part.js';
import { ModelError } from '../terms/statement/families.js';
import { linkCostOf } from '../terms/walk/links.js';
import { Metropolis } from '../walk/acceptance.js';
import { Walker } from '../walk/walker.js';
import { FROZEN } from './annealing/schedule.js';
import type { Outline, Strategy } from './strategy.js';

/** The first and last temperatures, in small rises. */
const HEAT = { hot: 3, cold: 0.08 };
/**
 * A small rise is one that this share of a batch's rises lie under. The median would not do, as it may be the price of a
 * whole new list. Each batch moves the estimate `pace` of the way.
 */
const SMALL_RISE = { share: 0.1, batch: 200, pace: 0.1 };

/** A try takes about as long as this many small moves, so `--steps` takes about as long with it as without. */
const STEPS_PER_TRY = 50;

/** It needs lists, a price for changing one, and something that says which items are close. */
function suits({ shape, statement }: Outline): boolean {
  if (!isLists(shape) || !shape.canRuin) return false;
  if (!statement) return shape.isPriced && shape.neighbours !== undefined;
  const [part] = statement.parts;
  return shape.neighbours !== undefined || (part instanceof ListPart && !!linkCostOf(statement, part));
}

function cool<State>(walker: Walker<State>, budget: Budget): void {
  for (let scale = FROZEN; !budget.isSpent && !walker.isDone;) {
    walker.progress = budget.progress;
    const acceptance = new Metropolis(scale * temperatureIn(HEAT, walker.progress));
    const tries =
      budget.unit === 'steps'
        ? Math.min(SMALL_RISE.batch, Math.ceil(budget.left / STEPS_PER_TRY))
        : SMALL_RISE.batch;
    const before = budget.steps;
    const rises = walker.sampleRises(tries, budget, acceptance).filter((rise) => rise > 0);
    budget.spend((STEPS_PER_TRY - 1) * (budget.steps - before));
    const small =
      Float64Array.from(rises)
        .sort()
        .at(SMALL_RISE.share * rises.length) ?? scale;
    scale += SMALL_RISE.pace * (small - scale);
  }
  walker.recomputeCost();
}

/** Anneals the best state with one large move, which takes some items out and puts them back greedily. */
export const ruin: Strategy = {
  name: 'ruin',
  suits,
  run(search) {
    const { landscape, budget, best } = search;
    const ruined = { ...landscape, ...landscape.withRuin };
    const walker = new Walker({ ...search, landscape: ruined }, landscape.copy(best.state));
    // Links that read the answer tell nothing of which items are close.
    if (search.tallies.has(NO_MOVE)) return { isUnsuited: true };
    try {
      cool(walker, budget);
    } catch (error) {
      // A term need not allow for items that are in no list. If its mistake is real, annealing meets it too.
      if (!(error instanceof ModelError)) throw error;
      return { isUnsuited: true };
    }
    return {};
  },
};
