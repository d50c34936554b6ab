import { isCrashLine } from './crash.js';
import { Scanner } from './scanner.js';

/** Only so much of each line is read as a possible verdict. */
export const LINE_LENGTH = 2000;

/** A line that reads like a verdict. It may yet be a debug line. */
export interface Claim {
  kind: string;
  number?: string;
  line: string;
}

/** What matters in one stream of a checker's output. It takes the same memory however long that is. */
export class Transcript {
  /** The first that is not blank. */
  firstLine = '';
  /** The first that is neither blank nor a claim. */
  firstRemark = '';
  /** Of those that are not blank. */
  lineCount = 0;
  /** The first line of a runtime's crash report, if no claim follows it. */
  crashLine: string | undefined;
  /** At most two of a kind, which is enough to show that they disagree. */
  readonly claims: Claim[] = [];
  /** What the group of `checker.pattern` took in its first match. */
  found: string | undefined;
  private readonly scanners: Scanner[];

  constructor(
    private readonly claimIn?: (line: string) => Claim | undefined,
    pattern?: string,
  ) {
    this.scanners = [new Scanner(`^.{1,${LINE_LENGTH}}`, ([line]) => this.readLine(line))];
    if (pattern !== undefined)
      this.scanners.push(new Scanner(pattern, ([, group]) => (this.found ??= group)));
  }

  write(piece: string): void {
    for (const scanner of this.scanners) scanner.write(piece);
  }

  end(): void {
    for (const scanner of this.scanners) scanner.end();
  }

  private readLine(untrimmed: string): void {
    const line = untrimmed.trim();
    if (line === '') return;
    this.lineCount++;
    const claim = this.claimIn?.(line);
    this.firstLine ||= line;
    if (!claim) {
      this.firstRemark ||= line;
      if (isCrashLine(untrimmed)) this.crashLine ??= line;
      return;
    }
    this.crashLine = undefined;
    const ofKind = this.claims.filter(({ kind }) => kind === claim.kind);
    const same = ofKind.find((other) => agree(claim, other));
    // A checker gives its verdict as it ends, so of two lines that agree the later is the likelier.
    if (same) same.line = line;
    else if (ofKind.length < 2) this.claims.push(claim);
  }
}

export function agree(one: Claim, other: Claim): boolean {
  return one.kind === other.kind && Object.is(Number(one.number), Number(other.number));
}
