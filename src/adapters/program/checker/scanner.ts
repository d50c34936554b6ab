/** A match is sure to be found whole if it is shorter than this. */
const OVERLAP = 65_536;

/** Finds the matches of a pattern in a text that comes in pieces, and may be too long to hold. */
export class Scanner {
  private readonly pattern: RegExp;
  private text = '';
  private from = 0;

  constructor(
    source: string,
    private readonly onMatch: (match: RegExpExecArray) => void,
  ) {
    this.pattern = new RegExp(source, 'gm');
  }

  write(piece: string): void {
    this.text += piece;
    if (this.text.length > 4 * OVERLAP) this.scanUpTo(this.text.length - OVERLAP);
  }

  end(): void {
    this.scanUpTo(this.text.length);
  }

  private scanUpTo(limit: number): void {
    this.pattern.lastIndex = this.from;
    let next = limit;
    for (const match of this.text.matchAll(this.pattern)) {
      if (match.index >= limit) break;
      this.onMatch(match);
      next = Math.max(limit, match.index + match[0].length);
    }
    // Some scanned text stays, so that `^` and lookbehinds still see what came before.
    this.from = Math.min(next, OVERLAP);
    this.text = this.text.slice(next - this.from);
  }
}
