import { tolerance, type Walk } from '../anneal.js';
import type { Random } from '../random.js';
import type { Landscape, Move, Tally } from './landscape.js';
import type { BestState } from './record.js';

const STEPS_PER_SWEEP = 256;
/** Sums of deltas may stray this far by rounding, as a share of the largest cost involved. */
const DRIFT = 1e-6;

/** What the walkers of one slice share. */
export interface Expedition<State> {
  landscape: Landscape<State>;
  random: Random;
  best: BestState<State>;
  tallies: Map<string, Tally>;
}

/** A move's turn in a sweep. Trying it many times in a row keeps its calls predictable, and so quick. */
interface Turn {
  move: Move;
  tally: Tally;
  tries: number;
}

function turnsOf(moves: Record<string, Move>, tallies: Map<string, Tally>): Turn[] {
  const named = Object.entries(moves).filter(([, { weight = 1 }]) => weight > 0);
  if (named.length === 0) throw new Error('there must be at least one move');
  const totalWeight = named.reduce((sum, [, { weight = 1 }]) => sum + weight, 0);
  return named.map(([name, move]) => {
    const tally = tallies.get(name) ?? { tried: 0, accepted: 0, improved: 0 };
    tallies.set(name, tally);
    return { move, tally, tries: Math.ceil((STEPS_PER_SWEEP * (move.weight ?? 1)) / totalWeight) };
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
    const { landscape, random, tallies } = expedition;
    this.cost = this.settledCost = landscape.sign * landscape.objectiveOf(state);
    this.turns = turnsOf(landscape.movesOn(state, random), tallies);
  }

  sweep(temperature: number): number {
    const { best } = this.expedition;
    if (best.isOptimal) return 0;
    let steps = 0;
    for (const turn of this.turns) {
      this.take(turn, temperature);
      steps += turn.tries;
    }
    if (this.cost < best.bar) best.consider(this.state, this.cost);
    best.pass(steps);
    return steps;
  }

  /** The rises in cost of some sweeps' worth of moves that lead uphill. None is made. */
  sampleRises(sweeps: number): number[] {
    const { sign } = this.expedition.landscape;
    return this.turns
      .flatMap(({ move, tries }) => Array.from({ length: sweeps * tries }, () => sign * move.delta()))
      .filter((rise) => rise > 0 && rise < Infinity);
  }

  /** Replaces the sum of deltas by a full evaluation, which must agree with it. */
  settle(): void {
    const { landscape, best } = this.expedition;
    const cost = landscape.sign * landscape.objectiveOf(this.state);
    if (Math.abs(cost - this.cost) > DRIFT * Math.max(Math.abs(cost), Math.abs(this.settledCost), 1)) {
      throw new Error(
        "the moves' deltas do not add up to the objective: run with --check-moves to see which is wrong",
      );
    }
    this.cost = this.settledCost = cost;
    best.consider(this.state, cost);
  }

  private take({ move, tally, tries }: Turn, temperature: number): void {
    const { random, best } = this.expedition;
    const { sign } = this.expedition.landscape;
    let { cost } = this;
    let accepted = 0;
    let improved = 0;
    for (let left = tries; left > 0; left--) {
      const rise = sign * move.delta();
      if (rise > temperature * tolerance(random.bits()) || !Number.isFinite(rise)) continue;
      if (rise < 0) improved++;
      else if (rise > 0 && cost < best.bar) best.consider(this.state, cost);
      move.apply();
      cost += rise;
      accepted++;
    }
    this.cost = cost;
    tally.tried += tries;
    tally.accepted += accepted;
    tally.improved += improved;
  }
}
