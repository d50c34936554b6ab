import { taskOf } from '../../model/task.js';
import { type Answer, judge, readAnswer, writeAnswer } from './answer.js';
import { generator } from './generate.js';
import { type Instance, readInput } from './instance.js';
import { draw } from './pictures.js';
import { assess } from './score.js';
import { firstLook, isSearchedAlone, mergeNotes, type Notes, search } from './solver.js';

export const assembly = taskOf<Instance, Answer, Notes>('assembly', {
  referenceExtension: '.limits',
  generator,
  readInput,
  readAnswer,
  judge,
  writeAnswer,
  assess,
  firstLook,
  search,
  searchesFromBest: true,
  isSearchedAlone,
  mergeNotes,
  draw,
});
