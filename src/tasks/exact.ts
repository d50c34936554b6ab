import type { Random } from '../base/random.js';
import { NumberReader } from '../base/text/number-reader.js';
import type { Source } from '../base/text/source.js';
import type { Reference } from '../model/scoring.js';
import { type Generator, InvalidAnswer, type Task, taskOf } from '../model/task.js';

/** A problem whose answer is one whole number that an algorithm finds outright. */
export interface ExactProblem<Input, Plan extends object> {
  readonly name: string;
  readonly generator: Generator;
  read(reader: NumberReader): Input;
  /** The plan is a function so that `solve` need not pay for it. */
  solve(input: Input): { answer: bigint; plan: () => Plan };
  describe(plan: Plan): string[];
}

export interface Instance<Input> {
  input: Input;
  /** From the .ans file. */
  expected: string | null;
}

export interface Notes {
  answer: string;
}

function readNumber(source: Source): string {
  const reader = new NumberReader(source);
  const number = reader.bigInteger('the answer');
  reader.end();
  return String(number);
}

function referenceOf(expected: string | null, known: string | null): Reference | null {
  if (expected === null) return known === null ? null : { kind: 'proved', answer: known };
  return { kind: 'official', answer: expected, ...(known !== null && { agrees: known === expected }) };
}

/** Fits an exact problem to the task contract: its first look solves it, and there is nothing to search. */
export function exactTask<Input, Plan extends object>(
  problem: ExactProblem<Input, Plan>,
): Task<Instance<Input>, string, Notes> {
  return taskOf(problem.name, {
    referenceExtension: '.ans',
    generator: problem.generator,

    readInput(source, reference) {
      const reader = new NumberReader(source);
      const input = problem.read(reader);
      reader.end();
      return [{ input, expected: reference ? readNumber(reference) : null }];
    },
    readAnswer: (_, source) => readNumber(source),
    writeAnswer: (_, answer) => `${answer}\n`,
    judge(_, answer, notes) {
      if (notes && answer !== notes.answer)
        throw new InvalidAnswer('wrong', `the answer is ${notes.answer}, not ${answer}`);
      return answer;
    },
    assess({ expected }, objective, notes) {
      const bound = notes?.answer ?? null;
      const isOptimal = bound !== null && objective === bound;
      const reference = referenceOf(expected, bound);
      return { isOptimal, bound, score: null, maxScore: null, reference, referenceValue: expected ?? bound };
    },

    firstLook({ input }) {
      const answer = String(problem.solve(input).answer);
      return { answer, notes: { answer } };
    },
    mergeNotes: (_, __, found) => found,
    explain({ input }) {
      const solution = problem.solve(input);
      const plan = solution.plan();
      return { answer: String(solution.answer), plan, lines: problem.describe(plan) };
    },
  });
}

/** An input file with one line for each row that is not empty. */
export function linesOf(rows: number[][]): string {
  return rows.map((row) => (row.length > 0 ? `${row.join(' ')}\n` : '')).join('');
}

export function drawMany(count: number, min: number, max: number, random: Random): number[] {
  return Array.from({ length: count }, () => random.between(min, max));
}
