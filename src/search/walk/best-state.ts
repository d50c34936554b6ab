import type { Budget } from '../../base/budget.js';
import { awakeTime } from '../../base/clock.js';
import { costOf, type Landscape, type Tracking } from '../landscape.js';

/**
 * After judging and copying a state, the walk goes on for this many times as long as that took before the next
 * copy. More leaves more time for moves, but may miss a best state that the walk only passes through.
 */
const WAIT_PER_COPY = 30;
/** New best states come in bursts, so up to this many unused copies may be saved up and made without a wait. */
const BURST_COPIES = 20;
/** A walk this near the bound may have met it. Where costs are below 1, it is a share of the cost. */
const ROUNDING = 1e-6;

/** The best valid state so far. Copying is slow, so a walk offers a state only before leaving it or after a turn. */
export class BestState<State> {
  /** The objective times the sign, or Infinity until a valid state is met. */
  cost: number;
  /** The cost as a walk sees it, which differs if there is a guide. */
  walkCost: number;
  /** Only states cheaper than this are judged and copied. */
  copyThreshold: number;
  /** Roughly how many choices a state holds. */
  readonly size: number;
  /** Of a model: the rules that the last walk could not keep. */
  broken: string[] = [];
  private readonly boundCost: number;
  /** In the budget's unit: when the next copy is allowed, and when a whole burst of them is. */
  private dueAt = -Infinity;
  private overdueAt = -Infinity;

  constructor(
    private readonly landscape: Landscape<State>,
    public state: State,
    private readonly budget: Budget,
    private readonly offer: (latest: () => State) => void,
  ) {
    const { sign, bound, guideOf } = landscape;
    this.size = landscape.sizeOf(state);
    this.cost = this.judge(state);
    this.walkCost = this.copyThreshold = guideOf && this.isValid ? costOf(landscape, state) : this.cost;
    if (landscape.tracker) this.copyThreshold = -Infinity;
    this.boundCost = bound === undefined || this.cost < sign * bound ? -Infinity : sign * bound;
  }

  get isValid(): boolean {
    return this.cost < Infinity;
  }

  get isOptimal(): boolean {
    return this.cost === this.boundCost;
  }

  /** Enough time has gone by since the last state was judged and copied. */
  get isCopyDue(): boolean {
    return this.budget.reading >= this.dueAt;
  }

  /**
   * Keeps a copy of the state if it is the best. `walkCost` may have drifted by rounding, so the state is judged in
   * full unless `isExact`.
   */
  consider(state: State, walkCost: number, isExact = false): void {
    const { landscape, budget } = this;
    if (walkCost >= this.cost && !landscape.guideOf) return;
    const startedAt = awakeTime();
    const cost = isExact && !landscape.guideOf ? walkCost : this.judge(state);
    if (cost < this.cost) {
      this.cost = cost;
      this.walkCost = landscape.guideOf ? walkCost : cost;
      const copy = (this.state = landscape.copy(state));
      this.offer(() => copy);
    }
    // Under a limit in steps, a copy counts as one step for each choice in a state.
    const copyTime = budget.unit === 'steps' ? this.size : (awakeTime() - startedAt) / 1000;
    const wait = WAIT_PER_COPY * copyTime;
    this.dueAt = Math.max(this.dueAt, budget.reading - BURST_COPIES * wait) + wait;
    this.overdueAt = this.dueAt + BURST_COPIES * wait;
    this.updateThreshold();
  }

  /** Takes a model's best state, which the model has kept safe. So it can wait until a copy is due, or the walk ends. */
  adopt({ best, bestCost }: Tracking<State>, isEnd: boolean): void {
    if (isEnd || this.isCopyDue || bestCost <= this.boundCost) this.consider(best, bestCost, true);
  }

  /** Considers a state whose move has thrown. It may be half changed, so that even judging it fails. */
  rescue(state: State): void {
    try {
      this.consider(state, -Infinity);
    } catch {
      // The move's own error is the one to tell.
    }
  }

  /** To be called as the budget is spent. */
  updateThreshold(): void {
    const { budget, walkCost } = this;
    if (this.landscape.tracker) return;
    const now = budget.reading;
    const isGuided = this.landscape.guideOf !== undefined;
    const nearBound = this.boundCost + ROUNDING * Math.min(Math.abs(walkCost), 1);
    // During the wait, only a state that meets the bound is worth copying.
    if (now < this.dueAt) this.copyThreshold = isGuided ? -Infinity : Math.min(nearBound, walkCost);
    // A state with a poor guide may have the best objective, so once a whole burst is saved up, any state is judged.
    else this.copyThreshold = isGuided && now >= this.overdueAt ? Infinity : walkCost;
  }

  private judge(state: State): number {
    const { landscape } = this;
    const objective =
      (landscape.guideOf ?? landscape.tracker)
        ? landscape.objectiveOrNaN(state)
        : landscape.objectiveOf(state);
    return Number.isNaN(objective) ? Infinity : landscape.sign * objective;
  }
}
