import { tolerance, type Walk } from '../anneal.js';
import type { Budget } from '../budget.js';
import type { Random } from '../random.js';
import type { Landscape, Move, Moves, Tally, UndoableMove } from './landscape.js';
import { Pacer } from './pacer.js';
import type { BestState } from './record.js';

const STEPS_PER_SWEEP = 256;
/** Under a time limit a sweep should take no longer, so that the temperature keeps up with the clock. */
const SWEEP_SECONDS = 0.01;
/** Sums of deltas may stray this far by rounding, as a share of the largest cost involved. */
const DRIFT = 1e-6;

/** What the walkers of one slice share. */
export interface Expedition<State> {
  landscape: Landscape<State>;
  random: Random;
  budget: Budget;
  best: BestState<State>;
  tallies: Map<string, Tally>;
}

/** A move's turn in a sweep. Trying it many times in a row keeps its calls predictable, and so quick. */
interface Turn {
  move: Move | UndoableMove;
  tally: Tally;
  tries: number;
  /** Either of a move's functions may be the slow one, and how often it is applied changes with the temperature. */
  deltas: Pacer;
  applies: Pacer;
}

/** Whether a time limit leaves no room for whole sweeps. It is so until the first steps have shown otherwise. */
export function hasSlowMoves(budget: Budget): boolean {
  return budget.isSlowerThan(SWEEP_SECONDS / STEPS_PER_SWEEP);
}

function turnsOf(moves: Moves, tallies: Map<string, Tally>, budget: Budget): Turn[] {
  const named = Object.entries(moves).filter(([, { weight = 1 }]) => weight > 0);
  if (named.length === 0) throw new Error('there must be at least one move');
  const totalWeight = named.reduce((sum, [, { weight = 1 }]) => sum + weight, 0);
  return named.map(([name, move]) => {
    const tally = tallies.get(name) ?? { tried: 0, accepted: 0, improved: 0 };
    tallies.set(name, tally);
    const tries = Math.ceil((STEPS_PER_SWEEP * (move.weight ?? 1)) / totalWeight);
    return { move, tally, tries, deltas: new Pacer(budget), applies: new Pacer(budget) };
  });
}

/** Walks one state by its moves, under the Metropolis rule. */
export class Walker<State> implements Walk {
  cost: number;
  private settledCost: number;
  private readonly turns: Turn[];

  constructor(
    private readonly expedition: Expedition<State>,
    readonly state: State,
  ) {
    const { landscape, random, tallies, budget } = expedition;
    this.cost = this.settledCost = landscape.sign * (landscape.guideOf ?? landscape.objectiveOf)(state);
    this.turns = turnsOf(landscape.moves(state, random), tallies, budget);
  }

  sweep(temperature: number): number {
    const { best, budget } = this.expedition;
    if (best.isOptimal) return 0;
    const steps = hasSlowMoves(budget) ? this.sweepByClock(temperature) : this.sweepByTurns(temperature);
    if (this.cost < best.bar) best.consider(this.state, this.cost);
    best.pass(steps);
    return steps;
  }

  /** The rises in cost of the uphill moves in some sweeps, or in as many tries as there is time for. None is made. */
  sampleRises(sweeps: number, budget: Budget): number[] {
    const { sign } = this.expedition.landscape;
    const rises: number[] = [];
    this.turns.forEach(({ move, tries }, index) => {
      const share = budget.share(1 / (this.turns.length - index));
      for (let left = sweeps * tries; left > 0 && !share.isCutShort; left--) {
        const rise = 'make' in move ? this.make(move, this.cost) : sign * move.delta();
        if ('make' in move && !Number.isNaN(rise)) move.undo();
        if (rise > 0 && rise < Infinity) rises.push(rise);
        share.poll();
      }
    });
    return rises;
  }

  /** Replaces the sum of deltas by a full evaluation, which must agree with it. */
  settle(): void {
    const { landscape, best } = this.expedition;
    const cost = landscape.sign * (landscape.guideOf ?? landscape.objectiveOf)(this.state);
    if (Math.abs(cost - this.cost) > DRIFT * Math.max(Math.abs(cost), Math.abs(this.settledCost), 1)) {
      throw new Error(
        "the moves' deltas do not add up to the objective: run with --check-moves to see which is wrong",
      );
    }
    this.cost = this.settledCost = cost;
    best.consider(this.state, cost, true);
  }

  /** Returns the rise in cost: NaN if nothing was made, and Infinity if a rule is now broken. */
  private make(move: UndoableMove, cost: number): number {
    const { landscape } = this.expedition;
    const change = move.make();
    if (typeof change === 'number') return landscape.sign * change;
    const value = (landscape.guideOf ?? landscape.objectiveOrNaN)(this.state);
    return Number.isNaN(value) ? Infinity : landscape.sign * value - cost;
  }

  private sweepByTurns(temperature: number): number {
    const { budget } = this.expedition;
    let steps = 0;
    for (const turn of this.turns) {
      const end = steps + turn.tries;
      while (steps < end) {
        steps += this.take(turn, Math.min(end - steps, turn.deltas.callsLeft), temperature);
        if (budget.isCutShort) return steps;
      }
    }
    return steps;
  }

  /** Draws a move for each try, since the first turn alone could outlast the slice. */
  private sweepByClock(temperature: number): number {
    const endsAt = performance.now() + 1000 * SWEEP_SECONDS;
    let steps = 0;
    do steps += this.take(this.drawTurn(), 1, temperature);
    while (steps < STEPS_PER_SWEEP && performance.now() < endsAt);
    this.expedition.best.passTime();
    return steps;
  }

  private drawTurn(): Turn {
    const { turns } = this;
    let total = 0;
    for (const { tries } of turns) total += tries;
    let index = 0;
    for (let drawn = this.expedition.random.below(total); drawn >= turns[index].tries; index++) {
      drawn -= turns[index].tries;
    }
    return turns[index];
  }

  /** Tries a move `most` times, or fewer if a poll falls due. Returns how many. */
  private take({ move, tally, deltas, applies }: Turn, most: number, temperature: number): number {
    const { random, best } = this.expedition;
    const { sign } = this.expedition.landscape;
    const mostAccepted = applies.callsLeft;
    let { cost } = this;
    let left = most;
    let accepted = 0;
    let improved = 0;
    while (left > 0) {
      left--;
      if ('make' in move) {
        if (cost < best.bar) best.consider(this.state, cost);
        const rise = this.make(move, cost);
        if (Number.isNaN(rise)) continue;
        if (rise > temperature * tolerance(random.bits())) {
          move.undo();
          continue;
        }
        if (rise < 0) improved++;
        cost += rise;
        if (++accepted === mostAccepted) break;
        continue;
      }
      const rise = sign * move.delta();
      if (rise > temperature * tolerance(random.bits()) || !Number.isFinite(rise)) continue;
      if (rise < 0) improved++;
      else if (rise > 0 && cost < best.bar) best.consider(this.state, cost);
      move.apply();
      cost += rise;
      if (++accepted === mostAccepted) break;
    }
    const tried = most - left;
    this.cost = cost;
    tally.tried += tried;
    tally.accepted += accepted;
    tally.improved += improved;
    deltas.count(tried);
    applies.count(accepted);
    return tried;
  }
}
