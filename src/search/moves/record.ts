import type { Budget } from '../budget.js';
import { costOf, type Landscape } from './landscape.js';

/** For each look, which judges and copies a state, the walk goes on this many times as long. */
const WAIT_PER_LOOK = 30;
/** Records come in bursts, so this many looks may be saved up. */
const SAVED_LOOKS = 20;
const ROUNDING = 1e-6;

/** The best valid state met. A walk shows it a state only when about to leave it for a worse one, so looks are rare. */
export class BestState<State> {
  /** The objective times the sign, or Infinity until a valid state is met. */
  cost: number;
  /** The cost as a walk sees it, which differs if there is a guide. */
  walkCost: number;
  /** A walk need not show a state whose cost is this or more. */
  bar: number;
  /** Roughly how many choices a state holds. */
  readonly size: number;
  private readonly floor: number;
  /** In the budget's unit: when the next look is due, and when all that may be saved up are. */
  private dueAt = -Infinity;
  private overdueAt = -Infinity;

  constructor(
    private readonly landscape: Landscape<State>,
    public state: State,
    private readonly budget: Budget,
    private readonly onRecord: (state: State) => void,
  ) {
    const { sign, bound, guideOf } = landscape;
    this.size = landscape.sizeOf(state);
    this.cost = this.judge(state);
    this.walkCost = this.bar = guideOf && this.isValid ? costOf(landscape, state) : this.cost;
    this.floor = bound === undefined || this.cost < sign * bound ? -Infinity : sign * bound;
  }

  get isValid(): boolean {
    return this.cost < Infinity;
  }

  get isOptimal(): boolean {
    return this.cost === this.floor;
  }

  /** `walkCost` may have drifted by rounding, so the state is judged in full unless `isExact`. */
  consider(state: State, walkCost: number, isExact = false): void {
    const { landscape, budget } = this;
    if (walkCost >= this.cost && !landscape.guideOf) return;
    const startedAt = performance.now();
    const cost = isExact && !landscape.guideOf ? walkCost : this.judge(state);
    if (cost < this.cost) {
      this.cost = cost;
      this.walkCost = landscape.guideOf ? walkCost : cost;
      this.state = landscape.copy(state);
      this.onRecord(this.state);
    }
    // In steps, a look costs about one for each choice in a state.
    const price = budget.unit === 'steps' ? this.size : (performance.now() - startedAt) / 1000;
    const wait = WAIT_PER_LOOK * price;
    this.dueAt = Math.max(this.dueAt, budget.reading - SAVED_LOOKS * wait) + wait;
    this.overdueAt = this.dueAt + SAVED_LOOKS * wait;
    this.moveBar();
  }

  /** To be called as the budget is spent. */
  moveBar(): void {
    const { budget, walkCost } = this;
    const now = budget.reading;
    const isGuided = this.landscape.guideOf !== undefined;
    // Until a look is due, only a state that meets the bound is worth one.
    if (now < this.dueAt) this.bar = isGuided ? -Infinity : Math.min(this.floor + ROUNDING, walkCost);
    // A guide may think little of a record, so looks that would go to waste are spent on any state.
    else this.bar = isGuided && now >= this.overdueAt ? Infinity : walkCost;
  }

  private judge(state: State): number {
    const { landscape } = this;
    const objective = landscape.guideOf ? landscape.objectiveOrNaN(state) : landscape.objectiveOf(state);
    return Number.isNaN(objective) ? Infinity : landscape.sign * objective;
  }
}
