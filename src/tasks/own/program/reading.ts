import { agree, type Claim, type Transcript } from './transcript.js';

/** The checker's words cannot be taken for a verdict, for the reason in the message. */
export class NoVerdict extends Error {}

/** All that a checker left behind. */
export interface Said {
  code: number;
  stdout: Transcript;
  stderr: Transcript;
  /** The files of its feedback folder, each absent unless it was written. */
  feedback: { message?: Transcript; score?: Transcript; multiplier?: Transcript };
}

/** With neither a number nor a share, only the exit code has accepted the answer. */
export interface Acceptance {
  /** As printed. `checker.gives` says what it means. */
  number?: string;
  /** Of full marks, where the convention itself says so. */
  share?: number;
  /** The verdict's line, if it can hold more than the number. */
  line?: string;
  /** A refusal or a crash report. The exit code overrules it, except for full marks. */
  objection?: string;
}

export type Reading = Acceptance | { verdict: string; message: string };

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

/** The first of the claims, provided that all say the same. */
export function soleClaim(claims: Claim[]): Claim | undefined {
  const other = claims.find((claim) => !agree(claim, claims[0]));
  if (other) throw new NoVerdict(`${quoted(claims[0].line)} and ${quoted(other.line)} disagree`);
  return claims.at(0);
}

/** Reads an exit code that means an invalid answer, but that an interpreter also gives when its program crashes. */
export function refusalByCode(verdict: string | undefined, { stdout, stderr }: Said): Reading {
  if (!verdict || stdout.crashLine || stderr.crashLine) throw new NoVerdict();
  return { verdict, message: stderr.firstLine || stdout.firstLine };
}
