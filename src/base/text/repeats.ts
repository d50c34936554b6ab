// One mistake shows on many tests, in words that differ only in their details.

import { plural } from './format.js';

/** The test or file that a message begins with, and the folder or task that holds it. */
const SUBJECT = /^([^:]*?\/)[^/:]+?(?=, line \d|: | failed: )/;
/** Numbers other than exit codes, parameters' values, the text that a reader met, and the names of temporary folders. */
const DETAILS =
  /ratchet-scratch-\w+|(?<=\w=)[^\s,]+|(?<=(?:not|found) )".*"|0x[\da-f]+|(?<!code \d*)-?\d[\d.,]*(?:e[-+]?\d+)?/g;
const MOST_NAMED = 3;
/** A count repeats this much of its message. */
const REMINDER_LENGTH = 80;
/** On a single test, fewer repeats are not worth a line. */
const FEWEST_TIMES = 10;

/** The same for all messages about one mistake. */
export function causeIn(message: string): string {
  return message.replace(SUBJECT, '$1').replace(DETAILS, '#');
}

function subjectIn(message: string): string {
  return SUBJECT.exec(message)?.[0] ?? message;
}

function someOf(names: string[]): string {
  return [...names.slice(0, MOST_NAMED), ...(names.length > MOST_NAMED ? ['...'] : [])].join(', ');
}

/** A line for each cause: its first message, and which others share it. */
export function byCause(messages: string[]): string[] {
  return [...Map.groupBy(messages, causeIn).values()].map(([first, ...rest]) =>
    rest.length === 0 ? first : `${first} (and likewise ${rest.length} more: ${someOf(rest.map(subjectIn))})`,
  );
}

interface Tally {
  message: string;
  subjects: Set<string>;
  times: number;
  isTold: boolean;
}

/** Tells each mistake at once the first time, and only counts it after that. */
export class Repeats {
  private readonly tallies = new Map<string, Tally>();

  /** `noun` says what the subjects are. */
  constructor(
    private readonly warn: (message: string) => void,
    private readonly noun: string,
  ) {}

  tell(message: string, cause = causeIn(message), subject = subjectIn(message)): void {
    const tally = this.tallies.get(cause) ?? { message, subjects: new Set(), times: 0, isTold: true };
    this.tallies.set(cause, tally);
    tally.subjects.add(subject);
    if (++tally.times === 1) this.warn(message);
    else if (tally.subjects.size > 1 || tally.times >= FEWEST_TIMES) tally.isTold = false;
  }

  /** Tells the counts that have grown. */
  tellCounts(): void {
    for (const tally of this.tallies.values()) {
      const { message, subjects, times, isTold } = tally;
      if (isTold) continue;
      const where = `${plural(subjects.size, this.noun)} (${someOf([...subjects])})`;
      const reminder = message.length > REMINDER_LENGTH ? `${message.slice(0, REMINDER_LENGTH)}...` : message;
      this.warn(`${where} had this${times > subjects.size ? ` ${times} times` : ''}: ${reminder}`);
      tally.isTold = true;
    }
  }
}
