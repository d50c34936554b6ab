import type { Budget } from '../../../base/budget.js';
import { type Cooling, temperatureIn } from '../../anneal.js';
import type { Landscape } from '../../landscape.js';
import { Metropolis } from '../../walk/acceptance.js';
import { WALK_SETTINGS } from '../../walk/settings.js';
import { Walker } from '../../walk/walker.js';
import { FROZEN } from '../annealing/schedule.js';
import type { Search } from '../strategy.js';

/** After this share of a cooling, it only goes downhill. */
const FROZEN_FROM = 0.98;
/**
 * A small rise is one that this share of a batch's rises lie under. The median would not do, as it may be the price of a
 * whole new list. Each batch moves the estimate `pace` of the way.
 */
const SMALL_RISE = { share: 0.1, batch: 200, pace: 0.1 };
/** A try takes about as long as this many small moves, so `--steps` takes about as long with it as without. */
export const STEPS_PER_TRY = 50;
/** A try is too slow and too varied for either to help. */
const SETTINGS = { ...WALK_SETTINGS, sweeps: false, compiles: false };

/** Anneals with the one large move. Its temperatures follow the small rises that the move offers. */
export class Cooler<State> {
  constructor(
    private readonly search: Search<State>,
    public smallRise: number = FROZEN,
  ) {}

  /** Returns the end of a walk from a copy of `start`. `heat` is in small rises. */
  cool(landscape: Landscape<State>, start: State, heat: Cooling, budget: Budget): State {
    const { search } = this;
    const walker = new Walker({ ...search, landscape }, landscape.copy(start), search.budget.left, SETTINGS);
    while (!budget.isSpent && !walker.isDone) {
      const progress = (walker.progress = budget.progress);
      const temperature = progress < FROZEN_FROM ? this.smallRise * temperatureIn(heat, progress) : FROZEN;
      const most = budget.unit === 'steps' ? Math.ceil(budget.left / STEPS_PER_TRY) : Infinity;
      const before = budget.steps;
      const rises = walker.sampleRises(Math.min(SMALL_RISE.batch, most), budget, new Metropolis(temperature));
      budget.spend((STEPS_PER_TRY - 1) * (budget.steps - before));
      this.noteRises(rises);
      if (!landscape.tracker && search.best.isCopyDue) search.best.consider(walker.state, walker.cost);
    }
    walker.recomputeCost();
    return walker.state;
  }

  private noteRises(rises: number[]): void {
    const uphill = Float64Array.from(rises.filter((rise) => rise > 0)).sort();
    this.smallRise +=
      SMALL_RISE.pace * ((uphill.at(SMALL_RISE.share * uphill.length) ?? this.smallRise) - this.smallRise);
  }
}
