import { defineTask } from 'ratchet-opt';
import { greedy } from './greedy.js';
import { moves } from './moves.js';
import { judge, readAnswer, readInput, toSlides, writeAnswer } from './rules.js';

export default defineTask({
  goal: 'maximize',
  score: 'objective',
  readInput,
  readAnswer,
  writeAnswer,
  judge,
  firstAnswer: (album, random) => toSlides(album, random.shuffle([...album.photos])),
  moves,
  solvers: {
    quickGreedy: { once: true, solve: greedy(500) },
    wideGreedy: { once: true, solve: greedy(5000) },
  },
});
