import { isCrashLine } from './crash.js';
import { Scanner } from './scanner.js';
import { keepLine } from './words.js';

/** Only so much of each line is read as a possible verdict. */
export const LINE_LENGTH = 2000;

/** A line that reads like a verdict. It may yet be a debug line. */
export interface VerdictLine {
  kind: string;
  number?: string;
  line: string;
}

/** What matters in one stream of a checker's output. It takes the same memory however long that is. */
export class Transcript {
  /** The first line that is not blank. */
  firstLine = '';
  /** Enough of its lines to show the user what it said. */
  readonly keptLines: string[] = [];
  /** Blank lines do not count. */
  lineCount = 0;
  /** The first line of a runtime's crash report, if no verdict follows it. */
  crashLine: string | undefined;
  /** At most two of a kind, which is enough to show that they disagree. */
  readonly verdictLines: VerdictLine[] = [];
  /** What the group of `checker.pattern` took in its first match. */
  found: string | undefined;
  private readonly scanners: Scanner[];
  private isAfterReturn = false;

  constructor(
    private readonly parseLine?: (line: string) => VerdictLine | undefined,
    pattern?: string,
  ) {
    this.scanners = [
      new Scanner(`^.{1,${LINE_LENGTH}}`, ([line]) => this.readLine(line)),
      new Scanner(`\\S.{0,${LINE_LENGTH}}`, ([line]) => keepLine(this.keptLines, line.trimEnd())),
    ];
    if (pattern !== undefined)
      this.scanners.push(new Scanner(pattern, ([, group]) => (this.found ??= group)));
  }

  write(piece: string): void {
    // A program on Windows ends its lines with CR LF, which a pattern's \n must match. A piece may end between the two.
    const text = (this.isAfterReturn ? piece.replace(/^\n/, '') : piece).replace(/\r\n?/g, '\n');
    if (piece !== '') this.isAfterReturn = piece.endsWith('\r');
    for (const scanner of this.scanners) scanner.write(text);
  }

  end(): void {
    for (const scanner of this.scanners) scanner.end();
  }

  private readLine(untrimmed: string): void {
    const line = untrimmed.trim();
    if (line === '') return;
    this.lineCount++;
    const verdictLine = this.parseLine?.(line);
    this.firstLine ||= line;
    if (!verdictLine) {
      if (isCrashLine(untrimmed)) this.crashLine ??= line;
      return;
    }
    this.crashLine = undefined;
    const ofKind = this.verdictLines.filter(({ kind }) => kind === verdictLine.kind);
    const same = ofKind.find((other) => agree(verdictLine, other));
    // A checker gives its verdict as it ends, so of two lines that agree the later is the likelier.
    if (same) same.line = line;
    else if (ofKind.length < 2) this.verdictLines.push(verdictLine);
  }
}

export function agree(one: VerdictLine, other: VerdictLine): boolean {
  return one.kind === other.kind && Object.is(Number(one.number), Number(other.number));
}
