import { temperatureIn } from '../anneal.js';
import { isNear } from './landscape.js';
import { type Course, emptyNotes, type Notes } from './notes.js';
import { STEPS_PER_CHOICE } from './plan.js';

/** After a restart has set a record, a reheat goes back to this share of the way through its range. */
const REHEAT_PROGRESS = 0.3;
/** The next reheat's temperature, against that of one which came back to the same cost, a lower or a higher. */
const REHEAT_FACTOR = { same: 1.6, better: 1.25, worse: 0.7 };

export interface Ending {
  cost: number;
  /** It found the best state so far. */
  hasRecord: boolean;
  size: number;
}

/** What a finished cooling adds to the notes. */
export function lessonOf(course: Course, { cost, hasRecord, size }: Ending): Notes {
  const { kind, spent, startCost, range } = course;
  const lesson: Notes = { ...emptyNotes(), spent, lastKind: kind };
  lesson.counts[kind] = 1;
  if (kind === 'restart') {
    lesson.restarts.push({ steps: spent.steps, startCost, cost });
    if (hasRecord) lesson.reheatTo = temperatureIn(range, REHEAT_PROGRESS);
  } else if (spent.steps >= STEPS_PER_CHOICE * size) {
    const result = isNear(cost, startCost) ? 'same' : cost < startCost ? 'better' : 'worse';
    lesson.reheatTo = range.hot * REHEAT_FACTOR[result];
  }
  return lesson;
}
