// Hash Code 2020, qualification: sign up libraries, one at a time, and ship the best books before the deadline.
import { defineTask } from 'ratchet-opt';
import { coverageGuide, coverageMoves } from './coverage.js';
import { generator } from './generator.js';
import { orderingMoves } from './ordering.js';
import { bound, type Input, judge, type Plan, readAnswer, readInput, writeAnswer } from './rules.js';
import { prepare, type Tables } from './tables.js';

export default defineTask<Input, Plan, Tables>({
  goal: 'maximize',
  score: 'objective',
  readInput,
  readAnswer,
  writeAnswer,
  judge,
  bound,
  generator,

  prepare,
  firstAnswer: (_input, _random, { first }) => structuredClone(first),
  guide: (input, plan, tables) =>
    tables.isCoverage ? coverageGuide(input, plan, tables) : judge(input, plan),
  moves: (input, plan, random, tables) =>
    (tables.isCoverage ? coverageMoves : orderingMoves)(input, plan, random, tables),
});
