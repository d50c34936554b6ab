import type { Budget } from '../../base/budget.js';
import { unshared } from '../../base/unshared.js';
import {
  costOrNaN,
  type Landscape,
  type Move,
  type Tally,
  type Tracking,
  type UndoableMove,
} from '../landscape.js';
import type { Acceptance } from './acceptance.js';
import type { BestState } from './best-state.js';
import { BudgetPoller } from './budget-poller.js';
import type { MoveChecker } from './checking.js';
import type { PresetRandom, Sweep } from './sweep.js';

/** What all the walks of one slice share. */
export interface WalkContext<State> {
  landscape: Landscape<State>;
  random: PresetRandom;
  budget: Budget;
  best: BestState<State>;
  tallies: Map<string, Tally>;
  checker: MoveChecker<State>;
  /** Called after each turn of a model's walk. */
  afterTurn?: (tracking: Tracking<State>) => void;
}

/** A walk's present state and cost, and how far uphill it has gone so far. */
export interface Position<State> {
  readonly state: State;
  cost: number;
  /** The number of downhill moves made. */
  falls: number;
  /** The number of uphill moves made, and the sum of their rises. */
  climbs: number;
  climbed: number;
}

/** The hot loop. It may be copied, so it uses nothing but its arguments. */
function tryMany<State>(
  runner: MoveRunner<State>,
  mostTried: number,
  mostAccepted: number,
  acceptance: Acceptance,
): void {
  const { sweep, position, tally, move } = runner;
  const { random, best } = runner.context;
  const { sign } = runner.context.landscape;
  const isPriced = 'delta' in move;
  const { strictness } = acceptance;
  let { cost, climbed } = position;
  let tried = 0;
  let accepted = 0;
  let improved = 0;
  let climbs = 0;
  let rise = NaN;
  while (tried < mostTried && accepted < mostAccepted) {
    tried++;
    if (!isPriced && cost < best.copyThreshold) best.consider(position.state, cost);
    const bits = random.bits();
    sweep.presetNext(bits);
    rise = isPriced ? sign * move.delta() : runner.make(move, cost);
    random.presetDraws = 0;
    if (!(Number.isFinite(rise) && acceptance.accepts(rise, cost, bits))) {
      if (!isPriced && !Number.isNaN(rise)) move.undo();
      sweep.postpone(rise * strictness, bits);
      continue;
    }
    if (rise > 0) {
      if (isPriced && cost < best.copyThreshold) best.consider(position.state, cost);
      climbs++;
      climbed += rise;
    } else if (rise < 0) improved++;
    if (isPriced) move.apply();
    cost += rise;
    accepted++;
  }
  runner.lastRise = rise;
  tally.tried += tried;
  tally.accepted += accepted;
  tally.improved += improved;
  position.cost = cost;
  position.falls += improved;
  position.climbs += climbs;
  position.climbed = climbed;
}

/** Tries one move many times in a row, which keeps its calls predictable and so quick. */
export class MoveRunner<State> {
  /** The rise in cost that the last try offered; NaN if the move could not be made. */
  lastRise = NaN;
  /** Tries and accepted changes are counted apart, since either may be the slow one. */
  private readonly tries: BudgetPoller;
  private readonly changes: BudgetPoller;
  private readonly tryMany: typeof tryMany;

  constructor(
    readonly context: WalkContext<State>,
    readonly position: Position<State>,
    readonly move: Move | UndoableMove,
    readonly tally: Tally,
    readonly sweep: Sweep,
    isLong: boolean,
  ) {
    // V8 compiles a loop that knows only one move with that move's tables as constants. That can halve a try's time.
    this.tryMany = isLong ? unshared(tryMany) : tryMany;
    this.tries = new BudgetPoller(context.budget);
    this.changes = new BudgetPoller(context.budget);
  }

  /** Makes `count` tries, or fewer if the search is cut short. Returns how many. */
  run(count: number, acceptance: Acceptance): number {
    const { sweep, tally, tries, changes } = this;
    const { tried: triedBefore, accepted: acceptedBefore } = tally;
    let left = count;
    do {
      const { tried, accepted } = tally;
      if (sweep.isLearning) sweep.learnFrom(() => this.tryMany(this, 1, 1, acceptance));
      else this.tryMany(this, Math.min(left, tries.callsLeft), changes.callsLeft, acceptance);
      left -= tally.tried - tried;
      tries.count(tally.tried - tried);
      changes.count(tally.accepted - accepted);
    } while (left > 0 && !this.context.budget.isCutShort);
    sweep.adjustWaits(tally.accepted - acceptedBefore);
    return tally.tried - triedBefore;
  }

  /** Returns the rise in cost: NaN if nothing was changed, and Infinity if a rule is now broken. */
  make(move: UndoableMove, cost: number): number {
    const { landscape } = this.context;
    const change = move.make();
    if (typeof change === 'number') return landscape.sign * change;
    const rise = costOrNaN(landscape, this.position.state) - cost;
    return Number.isNaN(rise) ? Infinity : rise;
  }
}
