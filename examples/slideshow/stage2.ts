import { defineTask } from 'ratchet-opt';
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
});
