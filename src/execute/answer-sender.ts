import { awakeTime } from '../base/clock.js';

/** The gap between two answers of a slice. A shorter one loses less to a kill, and spends more on writing and judging. */
const GAP_MS = { least: 200, most: 3000 };
/** Within those limits the gap is this many times the writing, so that a large answer is sent less often. */
const GAP_PER_WRITE = 30;

/** Sends a running slice's latest answer to the driver from time to time. */
export class AnswerSender {
  private unsent: (() => string) | undefined;
  private dueAt = awakeTime() + GAP_MS.least;

  /** `sent` is the slice's answer until it offers one. `sendsAtOnce` is for answers that are already written. */
  constructor(
    private readonly send: (answer: string) => void,
    private sent: string | null,
    private readonly sendsAtOnce: boolean,
  ) {}

  get latest(): string | null {
    return this.unsent?.() ?? this.sent;
  }

  readonly offer = (write: () => string): void => {
    this.unsent = write;
    if (this.sendsAtOnce) this.flush();
  };

  sendIfDue(): void {
    if (this.unsent && awakeTime() >= this.dueAt) this.flush();
  }

  flush(): void {
    if (!this.unsent) return;
    const began = awakeTime();
    this.sent = this.unsent();
    this.send(this.sent);
    this.unsent = undefined;
    const gap = GAP_PER_WRITE * (awakeTime() - began);
    this.dueAt = awakeTime() + Math.min(Math.max(gap, GAP_MS.least), GAP_MS.most);
  }
}
