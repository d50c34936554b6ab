import { gcd } from '../../base/numbers.js';
import { Random } from '../../base/random.js';
import type { WalkSettings } from './settings.js';

/** A choice is made up of at most this many of a move's random draws. */
const MOST_DRAWS = 4;
/** The most choices in a sweep of several draws. Each takes a byte, and a larger sweep would seldom finish a round. */
const MOST_CHOICES = 1 << 22;
/** A draw is part of a choice if its range stays the same over this many tries. More is surer, but sweeps later. */
const TRIES_TO_LEARN = 16;
/** A refused choice of this scaled rise waits up to one round, and others by their square. Less skips good tries too. */
const RISE_PER_ROUND = 2.5;
/** In rounds. Longer waits save more tries, but notice later that a choice has become good. */
const LONGEST_WAIT = 64;
/** During a wait, the state changes at most this many times for each choice. More skips on older information. */
const CHANGES_PER_WAIT = 0.4;
const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

/** Random numbers whose next few integer draws can be set in advance, as the mixed-radix digits of one fraction. */
export class PresetRandom extends Random {
  /** The ranges that the preset draws asked for, last first. */
  readonly limits = new Int32Array(MOST_DRAWS);
  presetDraws = 0;
  digits = 0.5;

  override below(limit: number): number {
    if (this.presetDraws === 0) return (this.fraction() * limit) | 0;
    this.limits[--this.presetDraws] = limit;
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
 * Makes a move try each of its choices once in a round, in place of drawing them at random. A choice is the values
 * of the move's first draws from fixed ranges. Choices of one draw, such as an item to flip, go in order, which
 * suits the cache. Choices of several, such as a pair to swap, are mostly refused, so one that was far uphill is
 * skipped for some rounds.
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

  constructor(
    private readonly random: PresetRandom,
    private readonly settings: WalkSettings,
    private readonly isSlow = false,
  ) {}

  /** True during the first tries, which show the ranges of the move's draws. They must be made by `learnFrom`. */
  get isLearning(): boolean {
    return this.limitsSeen.length < TRIES_TO_LEARN;
  }

  /** Sets the next draws to the next choice. The low 20 `bits` pick within it, in case a range has grown. */
  presetNext(bits: number): void {
    const { random } = this;
    const next = this.position + 1;
    const position = this.longestWait > 0 ? this.firstDueFrom(next) : next === this.choices ? 0 : next;
    this.position = position;
    const turns = (position * this.stride + this.offset + (bits & 0xfffff) * 2 ** -20) * this.share;
    random.digits = turns - Math.floor(turns);
    random.presetDraws = this.draws;
  }

  /**
   * Makes a refused choice wait. `rise` is scaled by the strictness, or NaN. The low 8 `bits` scale the wait
   * at random, so that choices do not all come back together.
   */
  postpone(rise: number, bits: number): void {
    const { longestWait } = this;
    if (longestWait === 0) return;
    const rounds = rise * rise * RISE_PER_ROUND ** -2;
    this.dueIn[this.position] += (rounds < longestWait ? rounds : longestWait) * (bits & 0xff) * 2 ** -8;
  }

  /** Sets the longest wait. The more often the state changes, the sooner an old rise is out of date. */
  adjustWaits(accepted: number): void {
    this.accepted += accepted;
    if (this.rounds === 0) return;
    const affordable = Math.floor((CHANGES_PER_WAIT * this.rounds * this.choices) / (this.accepted + 1));
    this.longestWait = Math.min(Math.max(affordable, 1), LONGEST_WAIT);
    this.rounds = this.accepted = 0;
  }

  /** Notes the ranges of a try's draws and, once it has seen enough, settles what a choice is. */
  learnFrom(makeTry: () => void): void {
    const { random, settings } = this;
    random.limits.fill(0);
    makeTry();
    this.limitsSeen.push([...random.limits].reverse());
    if (this.isLearning) return;

    for (this.draws = 0; settings.sweeps && this.draws < MOST_DRAWS; this.draws++) {
      const limit = this.fixedLimitOf(this.draws);
      if (limit === undefined || (this.draws > 0 && this.choices * limit > MOST_CHOICES)) break;
      this.choices *= limit;
    }
    this.share = 1 / this.choices;
    this.offset = random.below(this.choices);
    if (this.draws < (this.isSlow ? 1 : 2)) return;
    if (this.draws > 1) this.stride = scatteringStride(this.choices);
    this.dueIn = new Uint8Array(this.choices);
    this.longestWait = settings.waits ? 1 : 0;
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

  /** The range of a draw, if it was always the same and at least half of the tries got as far as making it. */
  private fixedLimitOf(draw: number): number | undefined {
    const limits = this.limitsSeen.map((seen) => seen[draw]).filter((limit) => limit > 0);
    const isFixed = 2 * limits.length >= TRIES_TO_LEARN && limits.every((limit) => limit === limits[0]);
    return isFixed ? limits[0] : undefined;
  }
}
