import type { Budget } from '../../base/budget.js';
import { STEPS_PER_SECOND } from '../../model/solver.js';
import { costOf, type Tracking } from '../landscape.js';
import type { Acceptance } from './acceptance.js';
import { Mix } from './mix.js';
import { MoveRunner, type Position, type WalkContext } from './move-runner.js';
import { DRIFT_PER_TERM } from './rounding.js';
import { WALK_SETTINGS, type WalkSettings } from './settings.js';
import { Sweep } from './sweep.js';

/** Long turns cost less in bookkeeping; short ones mix the moves better and let a strategy change its rule sooner. */
const LONGEST_TURN = { steps: 2048, seconds: 0.002 };
const SHORTEST_TURN = { steps: 1, seconds: 0.0001 };
/** Within those limits, a turn's length is set to give a walk this many. */
const TURNS_PER_WALK = 1000;
/** A walk that is this long for each of its moves pays back the time to compile a loop for each. */
const WORTH_COMPILING = { steps: 2e6, seconds: 0.4 };
/** Sums of deltas may stray this far by rounding, as a share of the cost at either end. */
const MOST_DRIFT = 1e-6;
/** No acceptance takes a rise of over this many times its usual one. */
const HOPELESS = 10;

/** Changes one state in place, and keeps the best up to date. Its moves take turns, each a batch of tries. */
export class Walker<State> implements Position<State> {
  cost: number;
  falls = 0;
  climbs = 0;
  climbed = 0;
  /** From 0 to 1, if its strategy knows. A model's guides grow sharper with it. */
  progress = 1;
  private lastExactCost: number;
  private readonly tracking: Tracking<State> | undefined;
  private readonly moves: MoveRunner<State>[];
  private readonly mix: Mix;
  /** In the budget's unit. */
  private readonly turnLength: number;

  /** `length` is about how long it will walk, in the budget's unit. */
  constructor(
    private readonly context: WalkContext<State>,
    readonly state: State,
    private readonly length = context.budget.left,
    settings: WalkSettings = WALK_SETTINGS,
  ) {
    const { landscape, random, tallies, budget } = context;
    this.tracking = landscape.tracker?.start(state, random);
    this.tracking?.expect(budget.unit === 'steps' ? length : length * STEPS_PER_SECOND);
    this.cost = this.lastExactCost = this.tracking?.cost ?? costOf(landscape, state);
    const moves = this.tracking?.moves ?? landscape.moves(state, random);
    const named = Object.entries(moves).filter(([, { weight = 1 }]) => weight > 0);
    if (named.length === 0) throw new Error('there must be at least one move');
    this.moves = named.map(([name, move]) => {
      const tally = tallies.get(name) ?? { tried: 0, accepted: 0, improved: 0, gain: 0, seconds: 0 };
      tallies.set(name, tally);
      return new MoveRunner(
        context,
        this,
        move,
        tally,
        new Sweep(random, settings, 'delta' in move && move.isSlow),
        settings.compiles && length >= named.length * WORTH_COMPILING[budget.unit],
      );
    });
    this.mix = new Mix(
      named.map(([, { weight = 1 }]) => weight),
      settings,
    );
    const { unit } = budget;
    this.turnLength = Math.min(Math.max(length / TURNS_PER_WALK, SHORTEST_TURN[unit]), LONGEST_TURN[unit]);
    budget.endSetUp();
    budget.poll();
  }

  /** The best state meets the bound. */
  get isDone(): boolean {
    return this.context.best.isOptimal;
  }

  /** Choices that its sweeps have passed over. */
  get skipped(): number {
    return this.moves.reduce((sum, { sweep }) => sum + sweep.skipped, 0);
  }

  /** Walks until `shouldStop`, which is asked before each turn, or until the slice is over. */
  walk(acceptance: Acceptance, shouldStop: () => boolean): void {
    while (!this.context.budget.isSpent && !this.isDone && !shouldStop()) this.takeTurn(acceptance);
    this.recomputeCost();
  }

  /** Gives the next move a turn, and spends its steps. */
  takeTurn(acceptance: Acceptance): void {
    this.tracking?.refuseOver(HOPELESS / acceptance.strictness);
    const index = this.mix.next();
    const { tries, cost } = this.mix.moves[index];
    // A few quick tries do not prove that all are quick, so turns start with one and grow.
    const affordable = cost > 0 ? Math.min((this.turnLength * tries) / cost, tries) : 1;
    this.tryMove(index, Math.ceil(Math.min(affordable, LONGEST_TURN.steps)), acceptance);
  }

  /** Walks one try at a time. Returns the rise in cost that each try offered, if it could be made. */
  sampleRises(most: number, budget: Budget, acceptance: Acceptance): number[] {
    const rises: number[] = [];
    this.tracking?.refuseOver(Infinity);
    for (let left = most; left > 0 && !budget.isSpent && !this.isDone; left--) {
      const index = this.mix.next();
      this.tryMove(index, 1, acceptance);
      if (Number.isFinite(this.moves[index].lastRise)) rises.push(this.moves[index].lastRise);
    }
    return rises;
  }

  /** Ends a walk: replaces the sum of deltas by a full evaluation, which must agree with it. */
  recomputeCost(): void {
    const { landscape, best, budget, checker, tallies } = this.context;
    if (this.tracking) return this.settle(this.tracking);
    const cost = costOf(landscape, this.state);
    const drift = Math.abs(cost - this.cost);
    // A huge term that came and went was climbed on the way.
    const rounding =
      MOST_DRIFT * Math.max(Math.abs(cost), Math.abs(this.lastExactCost)) + DRIFT_PER_TERM * this.climbed;
    this.cost = this.lastExactCost = cost;
    best.consider(this.state, cost, true);
    if (drift > rounding) checker.blameDrift(this.state, drift, [...tallies.keys()]);
    budget.poll();
  }

  private settle(tracking: Tracking<State>): void {
    const { best, budget } = this.context;
    best.adopt(tracking, true);
    best.broken = tracking.broken;
    tracking.audit();
    this.cost = tracking.cost;
    budget.poll();
  }

  private tryMove(index: number, count: number, acceptance: Acceptance): void {
    const { budget, best } = this.context;
    const { tally } = this.moves[index];
    const { cost, climbed } = this;
    const before = budget.reading;
    let tries: number;
    try {
      tries = this.moves[index].run(count, acceptance);
    } catch (error) {
      best.rescue(this.tracking?.best ?? this.state);
      throw error;
    }
    budget.spend(tries);
    const price = budget.reading - before;
    const gain = cost - this.cost;
    this.mix.charge(this.mix.moves[index], tries, price, gain, gain + 2 * (this.climbed - climbed));
    tally.gain += gain;
    if (budget.unit === 'seconds') tally.seconds += price;
    if (this.tracking) {
      this.cost =
        this.tracking.steer({ tries, share: price / this.length, progress: this.progress }) ?? this.cost;
      this.context.afterTurn?.(this.tracking);
      best.adopt(this.tracking, false);
    }
    best.updateThreshold();
    if (this.cost < best.copyThreshold) best.consider(this.state, this.cost);
  }
}
