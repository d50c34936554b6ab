import { gcd } from '../gcd.js';
import { Random } from '../random.js';

/** At most this many of a move's draws make up a choice. */
const MOST_DRAWS = 4;
/** Choices of several draws take a byte each, and are of no use if there is no time to come round to them again. */
const MOST_CHOICES = 1 << 22;
/** Tries in which a draw's limit must stay the same for it to count as part of a choice. */
const TRIES_TO_LEARN = 16;
/** A choice that rises by this many temperatures waits up to one round; the wait grows with the square of the rise. */
const RISE_PER_ROUND = 2.5;
/** In rounds. Longer waits save more tries, but notice later that a choice has become good. */
const LONGEST_WAIT = 64;
/** Waits are cut so that this many changes for each choice, at most, go by during one. */
const CHANGES_PER_WAIT = 0.4;
const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

/** Random numbers whose next few whole draws can be set in advance, as the digits of one fraction. */
export class SteeredRandom extends Random {
  /** The limits of the steered draws, last first. */
  readonly limits = new Int32Array(MOST_DRAWS);
  drawsToSteer = 0;
  digits = 0.5;

  override below(limit: number): number {
    if (this.drawsToSteer === 0) return (this.fraction() * limit) | 0;
    this.limits[--this.drawsToSteer] = limit;
    const scaled = this.digits * limit;
    const digit = scaled | 0;
    this.digits = scaled - digit;
    return digit;
  }

  override between(min: number, max: number): number {
    return max - min < MOST_CHOICES ? min + this.below(max - min + 1) : super.between(min, max);
  }
}

/** A step that visits each of `count` places once, and puts successive ones far apart. */
function scatteringStride(count: number): number {
  let stride = Math.round(count * GOLDEN_SECTION);
  while (gcd(count, stride) !== 1) stride++;
  return stride;
}

/**
 * Takes a move round all of its choices in turn, a choice being the first draws that it makes from fixed ranges.
 * Single draws, such as an item to flip, go in order, which is kind to the cache. Several draws, such as a pair to
 * swap, are mostly hopeless, so one that was far uphill sits out some rounds.
 */
export class Sweep {
  /** Choices that were passed over because they were waiting. */
  skipped = 0;
  private draws = MOST_DRAWS;
  private choices = 1;
  private share = 1;
  private stride = 1;
  /** The choice at position 0. It is random, so that short walks do not all try the same few. */
  private offset = 0;
  private position = 0;
  /** Counted modulo 256. */
  private round = 0;
  /** For each position, the round in which it is next tried. */
  private dueIn = new Uint8Array(0);
  private longestWait = 0;
  /** Since the waits were last adjusted. */
  private rounds = 0;
  private accepted = 0;
  private readonly limitsSeen: number[][] = [];

  constructor(private readonly random: SteeredRandom) {}

  /** While it is, `watch` and `learn` must surround every single try. */
  get isLearning(): boolean {
    return this.limitsSeen.length < TRIES_TO_LEARN;
  }

  /** Sets the next draws to the next choice. The low 20 `bits` pick within it, in case a range has grown. */
  steer(bits: number): void {
    const { random } = this;
    const next = this.position + 1;
    const position = this.longestWait > 0 ? this.firstDueFrom(next) : next === this.choices ? 0 : next;
    this.position = position;
    const turns = (position * this.stride + this.offset + (bits & 0xfffff) * 2 ** -20) * this.share;
    random.digits = turns - Math.floor(turns);
    random.drawsToSteer = this.draws;
  }

  /** The choice was refused. `rise` is in temperatures, or NaN. The low 8 `bits` keep waits from falling into step. */
  postpone(rise: number, bits: number): void {
    const { longestWait } = this;
    if (longestWait === 0) return;
    const rounds = rise * rise * RISE_PER_ROUND ** -2;
    this.dueIn[this.position] += (rounds < longestWait ? rounds : longestWait) * (bits & 0xff) * 2 ** -8;
  }

  /** The more often the state changes, the sooner an old rise means nothing. */
  adjustWaits(accepted: number): void {
    this.accepted += accepted;
    if (this.rounds === 0) return;
    const affordable = Math.floor((CHANGES_PER_WAIT * this.rounds * this.choices) / (this.accepted + 1));
    this.longestWait = Math.min(Math.max(affordable, 1), LONGEST_WAIT);
    this.rounds = this.accepted = 0;
  }

  watch(): void {
    this.random.limits.fill(0);
  }

  /** Notes the ranges of the last try's draws and, once it has seen enough, settles what a choice is. */
  learn(): void {
    const { random } = this;
    this.limitsSeen.push([...random.limits].reverse());
    if (this.isLearning) return;

    for (this.draws = 0; this.draws < MOST_DRAWS; this.draws++) {
      const limit = this.fixedLimitOf(this.draws);
      if (limit === undefined || (this.draws > 0 && this.choices * limit > MOST_CHOICES)) break;
      this.choices *= limit;
    }
    this.share = 1 / this.choices;
    this.offset = random.below(this.choices);
    if (this.draws < 2) return;
    this.stride = scatteringStride(this.choices);
    this.dueIn = new Uint8Array(this.choices);
    this.longestWait = 1;
    this.position = -1;
  }

  private firstDueFrom(start: number): number {
    const { dueIn } = this;
    let position = dueIn.indexOf(this.round, start);
    while (position < 0) {
      this.round = (this.round + 1) & 0xff;
      this.rounds++;
      this.skipped += this.choices;
      position = dueIn.indexOf(this.round);
    }
    this.skipped += position - start;
    dueIn[position]++;
    return position;
  }

  /** A move may give up before it comes to a draw, but must mostly make it. */
  private fixedLimitOf(draw: number): number | undefined {
    const limits = this.limitsSeen.map((seen) => seen[draw]).filter((limit) => limit > 0);
    const isFixed = 2 * limits.length >= TRIES_TO_LEARN && limits.every((limit) => limit === limits[0]);
    return isFixed ? limits[0] : undefined;
  }
}
