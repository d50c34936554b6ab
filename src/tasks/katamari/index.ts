import { taskOf } from '../../model/task.js';
import { judge, layout, readAnswer, writeAnswer } from './answer.js';
import { generator } from './generate.js';
import { type Instance, readInput, type Route } from './instance.js';
import { mergeNotes, type Notes } from './notes.js';
import { draw } from './pictures.js';
import { assess } from './score.js';
import { firstLook, search } from './solver.js';

export const katamari = taskOf<Instance, Route, Notes>('katamari', {
  referenceExtension: '.tsp',
  layout,
  generator,
  readInput,
  readAnswer,
  judge,
  writeAnswer,
  assess,
  firstLook,
  search,
  mergeNotes,
  draw,
});
