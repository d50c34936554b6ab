import { defineTask, lists } from 'ratchet-opt';
import { judge, readAnswer, readInput, toSlides, writeAnswer } from './rules.js';

export default defineTask({
  goal: 'maximize',
  score: 'objective',
  readInput,
  readAnswer: (album, reader) => [readAnswer(album, reader).flat()],
  writeAnswer: (album, [order]) => writeAnswer(album, toSlides(album, order)),
  judge: (album, [order]) => judge(album, toSlides(album, order)),
  shape: ({ photos }) => lists(photos.length, 1, { canLeaveOut: true }),
  firstAnswer: ({ photos }, random) => [random.shuffle([...photos])],
});
