import type { Landscape } from './landscape.js';

/** After judging and copying a state, the walk goes on this many times as long before it does so again. */
const WAIT_PER_COPY = 20;
const ROUNDING = 1e-6;

/** The best state met. A walk shows it a state only when about to leave it for a worse one, so copies are rare. */
export class BestState<State> {
  cost: number;
  /** A walk need not show a state whose cost is this or more. */
  bar: number;
  private readonly floor: number;
  private stepsToWait = 0;
  private waitEndsAt = 0;

  constructor(
    private readonly landscape: Landscape<State>,
    public state: State,
    private readonly onRecord: (state: State) => void,
  ) {
    const { sign, bound } = landscape;
    this.cost = this.bar = sign * landscape.objectiveOrNaN(state);
    if (Number.isNaN(this.cost)) this.cost = this.bar = Infinity;
    this.floor = bound === undefined || this.cost < sign * bound ? -Infinity : sign * bound;
  }

  get isOptimal(): boolean {
    return this.cost === this.floor;
  }

  /** `cost` may have drifted by rounding, so the state is judged in full unless `isExact`. */
  consider(state: State, cost: number, isExact = false): void {
    const { landscape } = this;
    if (cost >= this.cost && !landscape.guideOf) return;
    const startedAt = performance.now();
    const exactCost =
      isExact && !landscape.guideOf
        ? cost
        : landscape.sign *
          (landscape.guideOf ? landscape.objectiveOrNaN(state) : landscape.objectiveOf(state));
    if (exactCost < this.cost) {
      this.cost = exactCost;
      this.state = landscape.copy(state);
      this.onRecord(this.state);
    }
    // Until the wait is over, only a state that meets the bound is worth a look.
    this.bar = Math.min(this.floor + ROUNDING, this.cost);
    // A copy costs about one quick step for each choice in a state.
    this.stepsToWait = WAIT_PER_COPY * landscape.size;
    this.waitEndsAt = startedAt + WAIT_PER_COPY * (performance.now() - startedAt);
  }

  pass(steps: number): void {
    this.stepsToWait -= steps;
    if (this.stepsToWait <= 0) this.bar = this.landscape.guideOf ? Infinity : this.cost;
  }

  /** Ends the wait by the clock. Slow moves would take minutes to end it by their number. */
  passTime(): void {
    if (performance.now() >= this.waitEndsAt) this.bar = this.landscape.guideOf ? Infinity : this.cost;
  }
}
