import type { Landscape } from './landscape.js';

/** A copy costs about a step for each choice in a state, and gets at most a twentieth of the time. */
const STEPS_BETWEEN_COPIES_PER_CHOICE = 20;
const ROUNDING = 1e-6;

/** The best state met. A walk shows it a state only when about to leave it for a worse one, so copies are rare. */
export class BestState<State> {
  cost: number;
  /** A walk need not show a state whose cost is this or more. */
  bar: number;
  private readonly floor: number;
  private stepsToWait = 0;

  constructor(
    private readonly landscape: Landscape<State>,
    public state: State,
    private readonly onRecord: (state: State) => void,
  ) {
    const { sign, bound } = landscape;
    this.cost = this.bar = sign * landscape.objectiveOf(state);
    this.floor = bound === undefined || this.cost < sign * bound ? -Infinity : sign * bound;
  }

  get isOptimal(): boolean {
    return this.cost === this.floor;
  }

  /** `cost` may have drifted by rounding, so the state is judged in full. */
  consider(state: State, cost: number): void {
    if (cost >= this.cost) return;
    const { landscape } = this;
    const exactCost = landscape.sign * landscape.objectiveOf(state);
    if (exactCost < this.cost) {
      this.cost = exactCost;
      this.state = landscape.copy(state);
      this.onRecord(this.state);
    }
    // Until the wait is over, only a state that meets the bound is worth a look.
    this.bar = Math.min(this.floor + ROUNDING, this.cost);
    this.stepsToWait = STEPS_BETWEEN_COPIES_PER_CHOICE * landscape.size;
  }

  pass(steps: number): void {
    this.stepsToWait -= steps;
    if (this.stepsToWait <= 0) this.bar = this.cost;
  }
}
