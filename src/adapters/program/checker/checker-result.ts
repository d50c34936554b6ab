import { agree, type Transcript, type VerdictLine } from './transcript.js';

/** The checker's output cannot be read as a verdict, for the reason in the message. */
export class NoVerdict extends Error {}

export interface CheckerOutput {
  code: number;
  stdout: Transcript;
  stderr: Transcript;
  /** The files that it wrote in its feedback folder, by name. */
  feedback: Map<string, Transcript>;
  /** What `checker.pattern` found, if that may stand in for the convention's own number. */
  found?: string;
}

/** A checker's verdict that an answer is valid. It has neither a number nor a share if only the exit code said so. */
export interface Acceptance {
  /** As printed. `checker.gives` says what it means. */
  number?: string;
  /** A share of full marks, from 0 to 1, where the convention defines one. */
  share?: number;
  /** The verdict's line, if it can hold more than the number. */
  line?: string;
  /** A line that reads as a refusal or a crash. The exit code overrules it, except for full marks. */
  contraryLine?: string;
}

export interface Refusal {
  verdict: string;
  /** The verdict's line, if it holds words. */
  line?: string;
  /** For a checker that says nothing more. */
  fallback?: string;
}

export type CheckerResult = Acceptance | Refusal;

/** A word that is meant as a number, sound or not. For a pattern that ignores case. */
export const NUMBER_LIKE = String.raw`(?<number>[-+]?(?:\.?\d|nan\b|inf(?:inity)?\b)\S*)`;
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}...` : text);
}

export function decimalIn(text: string): number {
  if (!DECIMAL.test(text.trim())) throw new NoVerdict(`${quoted(text)} is not a decimal number`);
  return Number(text);
}

/** The first of the lines. Throws NoVerdict unless they all agree. */
export function agreedLine(verdictLines: VerdictLine[]): VerdictLine | undefined {
  const other = verdictLines.find((verdictLine) => !agree(verdictLine, verdictLines[0]));
  if (other) throw new NoVerdict(`${quoted(verdictLines[0].line)} and ${quoted(other.line)} disagree`);
  return verdictLines.at(0);
}

/** Reads an exit code that means an invalid answer, but that an interpreter also gives when its program crashes. */
export function refusalByCode(verdict: string | undefined, { stdout, stderr }: CheckerOutput): CheckerResult {
  if (!verdict || stdout.crashLine || stderr.crashLine) throw new NoVerdict();
  return { verdict };
}
