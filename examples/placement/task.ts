// CTSC 2018, "placement": put jobs that need each other's results on machines. task.json adds a solver in C++.
import { defineTask } from 'ratchet-opt';
import { minimumCut, suitsCut } from './cut.js';
import { eliminate, suitsElimination } from './elimination.js';
import { generator } from './generator.js';
import { knapsack, suitsKnapsack } from './knapsack.js';
import { matchLayers, suitsMatching } from './matching.js';
import { judge, readAnswer, readInput, writeAnswer } from './rules.js';

export default defineTask({
  goal: 'minimize',
  readInput,
  readAnswer,
  writeAnswer,
  judge,
  score: {
    // An input with no thresholds has no full marks and no points, so its search goes on.
    max: ({ thresholds }) => thresholds.length || undefined,
    of: ({ thresholds }, objective) => thresholds.filter((threshold) => objective <= threshold).length,
  },
  generator,

  solvers: {
    elimination: { once: true, inputs: suitsElimination, solve: eliminate },
    cut: { once: true, inputs: suitsCut, solve: minimumCut },
    knapsack: { once: true, inputs: suitsKnapsack, solve: knapsack },
    matching: { once: true, inputs: suitsMatching, solve: matchLayers },
  },
});
