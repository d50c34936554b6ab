/** A program to start. Its standard output and standard error are handed over as they come. */
export interface Launch {
  command: string[];
  /** The working folder. */
  folder: string;
  /** The file for standard input. */
  stdin: string;
  /** Added to Ratchet's own environment. */
  env?: Record<string, string>;
  onOutput(this: void, bytes: Buffer): void;
  onErrors(this: void, bytes: Buffer): void;
}

export interface Ending {
  /** Null if the system ended it. */
  code: number | null;
  /** What it died of: a signal, or an exception on Windows. */
  signal: string | null;
}

export interface Running {
  /** Settles once all its output has been handed over. */
  ended: Promise<Ending>;
  /**
   * Has it end with its children. Where the system allows, they first get `KILL_GRACE_MS` to do so themselves.
   * Returns false if it has ended already.
   */
  end(): boolean;
}

/** The time between SIGTERM and SIGKILL. More lets a slow program write its answer, and delays a stop. */
export const KILL_GRACE_MS = 300;
