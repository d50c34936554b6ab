import { defineModel, lists, permutation } from 'ratchet-opt';
import { interestIn, photosOf, readAnswer, readInput, writeAnswer } from './album.js';
import { greedy } from './greedy.js';

export default defineModel({
  goal: 'maximize',
  score: 'objective',
  readInput,
  readAnswer,
  writeAnswer,

  shape: ({ horizontals, verticals }) => ({
    show: lists(horizontals.length + Math.floor(verticals.length / 2), 1, { canLeaveOut: true }),
    pairing: permutation(verticals.length, { moves: ['swap'] }),
  }),

  model(album, { show, pairing }, model) {
    const interest = interestIn(album);
    const photos = (slide: number) => photosOf(album, pairing, slide);
    model.add('interest', show.links(), (left, right) => interest(photos(left), photos(right)));
    model.require('there is a slide', () => show.lengthOf(0) > 0);
  },

  solvers: { greedy: { once: true, solve: greedy(5000) } },
});
