import { charge, type Claim, furthestBehind } from '../../base/stride.js';
import type { WalkSettings } from './settings.js';

/** Multiplies a move's figures after each of its turns. Less follows the temperature sooner, but is noisier. */
const DECAY = 0.995;
/**
 * How much of a move's merit comes from its gain; the rest comes from its travel. Gain shows which move makes
 * progress, but at a steady temperature it is noise, and only travel shows which move does any work.
 */
const SHARE_BY_GAIN = 0.7;
/** Fewer makes the shares follow the moves' figures sooner, and takes more bookkeeping. */
const TURNS_PER_UPDATE = 16;

/** A move's recent figures. `cost` is the effort that it took: seconds or steps, as the search is limited. */
export interface MoveStats extends Claim {
  readonly weight: number;
  tries: number;
  cost: number;
  /** `gain` is the net fall in the walk's cost, and `travel` is the sum of its rises and falls. */
  gain: number;
  travel: number;
  share: number;
}

function sumOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

function relativeToBest(rates: number[]): number[] {
  const best = Math.max(...rates);
  return rates.map((rate) => (best > 0 ? rate / best : 0));
}

/** Shares a walk's effort between its moves, by their weights and by what each has lately earned for its cost. */
export class Mix {
  readonly moves: MoveStats[];
  private turns = 0;

  constructor(
    weights: number[],
    private readonly settings: WalkSettings,
  ) {
    const total = sumOf(weights);
    const unused = { tries: 0, cost: 0, gain: 0, travel: 0, virtualTime: 0 };
    this.moves = weights.map((weight) => ({ weight: weight / total, share: weight / total, ...unused }));
  }

  /** The index of the move whose turn it is. */
  next(): number {
    return this.moves.indexOf(furthestBehind(this.moves) ?? this.moves[0]);
  }

  charge(move: MoveStats, tries: number, cost: number, gain: number, travel: number): void {
    move.tries = DECAY * move.tries + tries;
    move.cost = DECAY * move.cost + cost;
    move.gain = DECAY * move.gain + gain;
    move.travel = DECAY * move.travel + travel;
    charge(move, cost, move.share);
    if (this.moves.length > 1 && ++this.turns % TURNS_PER_UPDATE === 0) this.updateShares();
  }

  private updateShares(): void {
    const moves = this.moves.filter(({ cost }) => cost > 0);
    const gains = relativeToBest(moves.map(({ gain, cost }) => Math.max(gain, 0) / cost));
    const travels = relativeToBest(moves.map(({ travel, cost }) => travel / cost));
    const costs = moves.map(({ weight, cost, tries }) => (weight * cost) / tries);
    const totalCost = sumOf(costs);
    const leastMerit = this.settings.followsGains ? this.settings.leastMerit : 1;
    moves.forEach((move, index) => {
      // A weight could mean a share of the tries or of the time. Their mean starves neither slow moves nor quick.
      const baseShare = (costs[index] / totalCost + move.weight) / 2;
      const merit = Math.sqrt(SHARE_BY_GAIN * gains[index] + (1 - SHARE_BY_GAIN) * travels[index]);
      move.share = baseShare * Math.max(merit, leastMerit);
    });
  }
}
