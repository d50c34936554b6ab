import { createHash } from 'node:crypto';
import seedrandom from 'seedrandom';

const TWO_TO_MINUS_32 = 2 ** -32;

/** Seeds up to this long stay distinct when repeated to 256 bytes, unless they are repetitions themselves. */
const LONGEST_PLAIN_SEED = 128;

/**
 * seedrandom keeps one byte of each character, and repeats or folds them to 256, so `1` and `11` would be one key.
 * A seed that could share its key is hashed. The final NUL sets a hash apart from every seed that is not.
 */
function keyOf(seed: string): string {
  const isRepetition = seed !== '' && (seed + seed).indexOf(seed, 1) < seed.length;
  const isPlain = seed.length <= LONGEST_PLAIN_SEED && /^[ -\xff]*$/.test(seed) && !isRepetition;
  return isPlain ? seed : `${createHash('sha256').update(seed, 'utf16le').digest().toString('latin1')}\0`;
}

/**
 * A seeded stream of random numbers. seedrandom turns any text into a well-mixed state; draws then use
 * xoshiro128** (Blackman and Vigna), which inlines into hot loops and is twenty times quicker.
 */
export class Random {
  private readonly state: Int32Array;

  constructor(seed: string) {
    const source = seedrandom(keyOf(seed));
    this.state = Int32Array.from({ length: 4 }, () => source.int32());
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const { state } = this;
    const first = state[0];
    const second = state[1];
    const third = state[2] ^ first;
    const fourth = state[3] ^ second;
    state[0] = first ^ fourth;
    state[1] = second ^ third;
    state[2] = third ^ (second << 9);
    state[3] = (fourth << 11) | (fourth >>> 21);
    const scaled = Math.imul(second, 5);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9);
  }

  /** Uniform in [0, 1). */
  fraction(): number {
    return (this.bits() >>> 0) * TWO_TO_MINUS_32;
  }

  /** A whole number in [0, limit), for a limit under 2^31. */
  below(limit: number): number {
    return (this.fraction() * limit) | 0;
  }

  /** A whole number in [min, max]. */
  between(min: number, max: number): number {
    return min + Math.floor(this.fraction() * (max - min + 1));
  }

  /** Standard normal, by Box and Muller. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.fraction())) * Math.cos(2 * Math.PI * this.fraction());
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.below(items.length)];
  }

  /** Shuffles the first `count` items in place. */
  shuffle<Items extends { length: number; [index: number]: unknown }>(
    items: Items,
    count: number = items.length,
  ): Items {
    for (let last = count - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const held = items[last];
      items[last] = items[other];
      items[other] = held;
    }
    return items;
  }
}
