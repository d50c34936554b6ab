import type { CheckedScore } from './checked-score.js';

/**
 * Without `maxScore`, full marks count as 1, which ranks them first only if the checker's numbers are shares. Once
 * a number shows that they are not, this refuses the verdicts that would rank a perfect answer below another.
 */
export class ShareGuard {
  private largest = 0;
  private readonly perfectTests = new WeakSet<object>();

  /** Takes every objective, those that earlier runs saved included. */
  note(objective: number): void {
    this.largest = Math.max(this.largest, objective);
  }

  check(test: object, { objective, isAssumed }: CheckedScore): void {
    this.note(objective);
    if (isAssumed ? this.largest > 1 : objective > 1 && this.perfectTests.has(test))
      throw new Error(
        `no verdict: the checker's full marks cannot be ranked against ${this.largest}: set maxScore`,
      );
    if (isAssumed) this.perfectTests.add(test);
  }
}
