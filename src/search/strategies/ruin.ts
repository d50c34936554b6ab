import type { Budget } from '../../base/budget.js';
import { temperatureIn } from '../anneal.js';
import { isLists } from '../shapes/known.js';
import type { ListPart } from '../terms/parts/list-part.js';
import { ModelError } from '../terms/statement/families.js';
import { linkCostOf } from '../terms/walk/links.js';
import { Metropolis } from '../walk/acceptance.js';
import { Walker } from '../walk/walker.js';
import { FROZEN } from './annealing/schedule.js';
import type { Outline, Strategy } from './strategy.js';

/** The first and last temperatures, as shares of the median rise that tries have lately offered. */
export const RUIN_SETTINGS = { hot: 0.3, cold: 0.01 };
/** The median is taken over so many tries, and each one moves the scale this share of the way. */
const BATCH = { tries: 200, pace: 0.2 };

/** It needs lists, a price for changing one, and something that says which items are close. */
function suits({ shape, statement }: Outline): boolean {
  if (!isLists(shape) || !shape.canRuin) return false;
  if (!statement) return shape.isPriced && shape.neighbours !== undefined;
  return (shape.neighbours ?? linkCostOf(statement, statement.parts[0] as ListPart)) !== undefined;
}

function cool<State>(walker: Walker<State>, budget: Budget): void {
  for (let scale = FROZEN; !budget.isSpent && !walker.isDone;) {
    walker.progress = budget.progress;
    const acceptance = new Metropolis(scale * temperatureIn(RUIN_SETTINGS, walker.progress));
    const rises = walker.sampleRises(BATCH.tries, budget, acceptance).filter((rise) => rise > 0);
    const median =
      Float64Array.from(rises)
        .sort()
        .at(rises.length >> 1) ?? scale;
    scale += BATCH.pace * (median - scale);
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
    try {
      cool(walker, budget);
    } catch (error) {
      // A term need not allow for items that are in no list. If its mistake is real, annealing meets it too.
      if (!(error instanceof ModelError)) throw error;
    }
    return {};
  },
};
