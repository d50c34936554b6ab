import type { Budget } from '../../../base/budget.js';

/** Variable j has its coefficients at `start[j]` and on, up to `start[j + 1]`. No cost is negative. */
export interface Variables {
  start: Int32Array;
  equation: Int32Array;
  coefficient: Float64Array;
  cost: Float64Array;
}

/** Smaller errors and pivots count as 0. Larger tolerances are steadier, and smaller ones give tighter duals. */
const TOLERANCE = { primal: 1e-7, dual: 1e-9, pivot: 1e-7, entry: 1e-12 };
/** Multiplications that take about as long as one annealing move. */
const OPERATIONS_PER_STEP = 50;
/** In the basis, the place of an equation that has no variable yet. Its value must come to 0. */
const ARTIFICIAL = -1;

/**
 * The dual simplex method for min cx, Ax = b, x >= 0, with steepest-edge pricing and a dense inverse. A pivot is
 * O(m^2 + nonzeros), so it suits a few hundred equations. Rounding errors are never mended: check what it gives.
 */
export class DualSimplex {
  /** The variable at each place of the basis. */
  readonly basis: Int32Array;
  /** By place in the basis. */
  readonly value: Float64Array;
  /** By equation. Always feasible, so `objective` is a lower bound even before the end. */
  readonly dual: Float64Array;
  objective = 0;
  private readonly inverse: Float64Array;
  /** The squared length of each row of the inverse. */
  private readonly norm: Float64Array;
  private readonly reducedCost: Float64Array;
  private readonly isRemoved: Uint8Array;
  /** All the numbers that a pivot changes, so that one copy saves them. */
  private readonly numbers: Float64Array;
  private readonly pivotRow: Float64Array;
  private readonly candidates: Int32Array;
  private readonly nonzeros: Int32Array;
  private saved: { numbers: Float64Array; basis: Int32Array } | undefined;

  constructor(
    private readonly variables: Variables,
    rightSide: number[],
  ) {
    const size = rightSide.length;
    const count = variables.cost.length;
    this.numbers = new Float64Array(size * (size + 3) + count);
    this.value = this.numbers.subarray(0, size);
    this.dual = this.numbers.subarray(size, 2 * size);
    this.norm = this.numbers.subarray(2 * size, 3 * size).fill(1);
    this.inverse = this.numbers.subarray(3 * size, size * (size + 3));
    this.reducedCost = this.numbers.subarray(size * (size + 3));
    this.value.set(rightSide);
    for (let place = 0; place < size; place++) this.inverse[place * size + place] = 1;
    this.basis = new Int32Array(size).fill(ARTIFICIAL);
    this.isRemoved = new Uint8Array(count);
    this.pivotRow = new Float64Array(count);
    this.candidates = new Int32Array(count);
    this.nonzeros = new Int32Array(size);
    this.reducedCost.set(variables.cost);
  }

  /** Holds a variable at 0 from now on. */
  remove(variable: number): void {
    this.isRemoved[variable] = 1;
  }

  /** Calls `use` with a variable held at 0, or at 1 or more, and then undoes that and all pivots since. */
  suppose<Result>(variable: number, isUsed: boolean, use: () => Result): Result {
    const { numbers, basis, objective, value } = this;
    const saved = (this.saved ??= { numbers: numbers.slice(), basis: basis.slice() });
    saved.numbers.set(numbers);
    saved.basis.set(basis);
    if (isUsed) {
      for (let place = 0; place < value.length; place++) value[place] -= this.entry(place, variable);
      this.objective += this.reducedCost[variable];
    } else this.isRemoved[variable] = 1;
    const result = use();
    if (!isUsed) this.isRemoved[variable] = 0;
    numbers.set(saved.numbers);
    basis.set(saved.basis);
    this.objective = objective;
    return result;
  }

  /** Pivots until the solution is optimal, the objective passes `cutoff`, or the pivots or the budget run out. */
  solve(cutoff: number, mostPivots: number, budget: Budget): void {
    const { value, variables } = this;
    const operations = value.length ** 2 + 2 * variables.equation.length;
    for (let pivots = 0; pivots < mostPivots && this.objective <= cutoff && !budget.isSpent; pivots++) {
      const place = this.leavingPlace();
      if (place < 0) return;
      const entering = this.enteringVariable(place);
      if (entering < 0) {
        // There is no solution, and the duals can go as far as they like.
        this.moveDuals(place, (2 * cutoff - this.objective) / Math.abs(value[place]));
      } else {
        this.moveDuals(place, Math.max(this.reducedCost[entering], 0) / this.pivotRow[entering]);
        this.pivot(place, entering);
      }
      budget.spend(Math.ceil(operations / OPERATIONS_PER_STEP));
    }
  }

  /** Of the inverse times A. */
  private entry(place: number, variable: number): number {
    const { inverse } = this;
    const { start, equation, coefficient } = this.variables;
    const first = place * this.value.length;
    let sum = 0;
    for (let at = start[variable], end = start[variable + 1]; at < end; at++)
      sum += inverse[first + equation[at]] * coefficient[at];
    return sum;
  }

  /** -1 if every value is within its bounds. */
  private leavingPlace(): number {
    const { value, norm, basis, isRemoved } = this;
    let leaving = -1;
    let steepest = 0;
    for (let place = 0; place < value.length; place++) {
      const isHeld = basis[place] === ARTIFICIAL || isRemoved[basis[place]] === 1;
      const error = isHeld ? Math.abs(value[place]) : -value[place];
      if (error < TOLERANCE.primal || error * error <= steepest * norm[place]) continue;
      steepest = (error * error) / norm[place];
      leaving = place;
    }
    return leaving;
  }

  /** Harris's ratio test: the largest pivot among the near ties, or -1 if there is none. Fills `pivotRow`. */
  private enteringVariable(place: number): number {
    const { pivotRow, reducedCost, isRemoved, candidates } = this;
    const sign = Math.sign(this.value[place]);
    let longest = Infinity;
    let count = 0;
    for (let variable = 0; variable < pivotRow.length; variable++) {
      if (isRemoved[variable] === 1) continue;
      const entry = (pivotRow[variable] = sign * this.entry(place, variable));
      if (reducedCost[variable] > longest * entry || entry < TOLERANCE.pivot) continue;
      longest = Math.min(longest, (Math.max(reducedCost[variable], 0) + TOLERANCE.dual) / entry);
      candidates[count++] = variable;
    }
    let entering = -1;
    for (let index = 0; index < count; index++) {
      const variable = candidates[index];
      if (reducedCost[variable] > longest * pivotRow[variable]) continue;
      if (entering < 0 || pivotRow[variable] > pivotRow[entering]) entering = variable;
    }
    return entering;
  }

  private moveDuals(place: number, distance: number): void {
    const { dual, inverse, reducedCost, pivotRow, value } = this;
    const signed = distance * Math.sign(value[place]);
    for (let at = 0; at < dual.length; at++) dual[at] += signed * inverse[place * dual.length + at];
    for (let variable = 0; variable < pivotRow.length; variable++)
      reducedCost[variable] -= distance * pivotRow[variable];
    this.objective += signed * value[place];
  }

  private pivot(place: number, entering: number): void {
    const { inverse, value, norm, nonzeros } = this;
    const size = value.length;
    const first = place * size;
    const scale = 1 / this.entry(place, entering);
    let count = 0;
    let ownNorm = 0;
    for (let at = 0; at < size; at++) {
      const entry = inverse[first + at] * scale;
      const isZero = Math.abs(entry) < TOLERANCE.entry;
      inverse[first + at] = isZero ? 0 : entry;
      if (!isZero) nonzeros[count++] = at;
      ownNorm += entry * entry;
    }
    norm[place] = ownNorm;
    value[place] *= scale;
    this.basis[place] = entering;
    for (let other = 0; other < size; other++) {
      const factor = this.entry(other, entering);
      if (other === place || Math.abs(factor) < TOLERANCE.entry) continue;
      const otherFirst = other * size;
      let product = 0;
      for (let index = 0; index < count; index++) {
        const at = nonzeros[index];
        const own = inverse[first + at];
        const old = inverse[otherFirst + at];
        product += own * old;
        inverse[otherFirst + at] = old - factor * own;
      }
      norm[other] = Math.max(norm[other] + factor * (factor * ownNorm - 2 * product), TOLERANCE.primal);
      value[other] -= factor * value[place];
    }
  }
}
