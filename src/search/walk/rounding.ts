/** Sums of whole numbers below this are exact, with room for a few terms that cancel. */
const EXACT_BELOW = 2 ** 51;
/** A task may keep its tables in single precision. That shifts a value by less than both of these shares. */
const SINGLE_PRECISION = { ofValue: 1e-6, ofChange: 1e-5 };
/** A long sum of deltas strays by less than this share of its largest term. */
export const DRIFT_PER_TERM = 1e-9;

/** Tells rounding from mistakes by the figures seen so far, since a huge term leaves its rounding behind when it goes. */
export class Rounding {
  count = 0;
  private largest = 0;
  private largestChange = 0;
  private areWhole = true;

  /** `terms` is roughly how many a value adds up. */
  constructor(private readonly terms: number) {}

  see(value: number, change: number): void {
    this.count++;
    this.largestChange = Math.max(this.largestChange, Math.abs(change));
    this.largest = Math.max(this.largest, Math.abs(value), this.largestChange);
    this.areWhole &&= Number.isInteger(value) && Number.isInteger(change);
  }

  explains(expected: number, actual: number): boolean {
    if (this.areWhole && this.largest < EXACT_BELOW) return expected === actual;
    const { ofValue, ofChange } = SINGLE_PRECISION;
    const single = Math.min(ofValue * Math.abs(actual), ofChange * this.largestChange);
    const double = 4 * Number.EPSILON * (this.terms + Math.sqrt(this.count)) * this.largest;
    return Math.abs(expected - actual) <= single + double;
  }

  explainsDrift(drift: number): boolean {
    return !(this.areWhole && this.largest < EXACT_BELOW) && drift <= DRIFT_PER_TERM * this.largest;
  }
}
