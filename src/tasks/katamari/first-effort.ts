// The first looks at all the tests of a file share one allowance of work, so that a file of any shape is soon answered.
// Work is counted in steps of search.
import type { Instance } from './instance.js';
import { LARGEST_EXACT } from './search/exact.js';

const WORK_PER_FILE = 20_000_000;
const SEARCH_STEPS = { perObject: 2000, most: 1_000_000 };
/** Finding an object's neighbours, before a search can start. */
const SET_UP_WORK_PER_OBJECT = 100;

/** Whether the first look can afford dynamic programming, which is about a step for each subset and object. */
export function isSolvedAtOnce({ edible: { length }, testsInFile }: Instance): boolean {
  return length <= LARGEST_EXACT && length * 2 ** length <= WORK_PER_FILE / testsInFile;
}

/** The steps that the first look can spend on a search for t_opt. */
export function firstSearchSteps({ edible: { length }, testsInFile }: Instance): number {
  const work = Math.max(WORK_PER_FILE / testsInFile - SET_UP_WORK_PER_OBJECT * length, 0);
  return Math.min(SEARCH_STEPS.perObject * length, SEARCH_STEPS.most, Math.floor(work));
}
