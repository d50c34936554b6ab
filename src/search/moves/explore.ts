import { anneal, type Cooling } from '../anneal.js';
import type { Budget } from '../budget.js';
import type { Random } from '../random.js';
import { checked } from './checking.js';
import { isNear, type Landscape, type Tally } from './landscape.js';
import { BestState } from './record.js';
import { fitCooling, partOf } from './temperatures.js';
import { type Expedition, hasSlowMoves, Walker } from './walker.js';

const SHARE = { checking: 0.2, descent: 0.03, sampling: 0.1, restart: 0.7 };
/** Of a restart's time. It is small because each member is judged again at every stage. */
const SHARE_FOR_FIRST_STATES = 0.02;
const FROZEN = { hot: 1e-300, cold: 1e-300 };
const SAMPLE_SWEEPS = 8;
/** Steps for each choice in a state: a restart needs the first to catch up, and each further member the second. */
const STEPS_PER_CHOICE = { restart: 200, member: 5000 };
const LARGEST_POPULATION = 16;
const STAGES = 24;
const REHEATS = 4;

export interface Mission<State> {
  best: State;
  random: Random;
  budget: Budget;
  isChecking: boolean;
  offer(this: void, latest: () => State): void;
}

function cool<State>(walker: Walker<State>, cooling: Cooling, budget: Budget): void {
  anneal(walker, cooling, budget);
  walker.settle();
  budget.poll();
}

function coolCopyOfBest<State>(
  expedition: Expedition<State>,
  cooling: Cooling,
  budget: Budget,
): Walker<State> {
  const walker = new Walker(expedition, expedition.landscape.copy(expedition.best.state));
  cool(walker, cooling, budget);
  return walker;
}

/** Walks downhill from the best state. Slow moves get too few tries to make up for heat, so they go on while it pays. */
function descend<State>(expedition: Expedition<State>): Walker<State> {
  const { landscape, budget } = expedition;
  const walker = coolCopyOfBest(expedition, FROZEN, budget.share(SHARE.descent));
  for (let before = Infinity; hasSlowMoves(budget) && walker.cost < before && !budget.isSpent;) {
    before = walker.cost;
    cool(walker, FROZEN, budget.atMost(landscape.size));
  }
  return walker;
}

/** At least one walker on a fresh state, and up to `most` if there is time. */
function freshWalkers<State>(expedition: Expedition<State>, most: number, budget: Budget): Walker<State>[] {
  const { landscape, random } = expedition;
  const walkers: Walker<State>[] = [];
  do {
    walkers.push(new Walker(expedition, landscape.first(random)));
    budget.poll();
  } while (walkers.length < most && !budget.isCutShort);
  return walkers;
}

/**
 * Anneals fresh states together. After each stage, copies from the better half replace the worst (Hukushima and
 * Iba's population annealing). Returns the least cost at the end.
 */
function restart<State>(
  expedition: Expedition<State>,
  mostMembers: number,
  cooling: Cooling,
  budget: Budget,
): number {
  const { landscape, random } = expedition;
  const walkers = freshWalkers(expedition, mostMembers, budget.share(SHARE_FOR_FIRST_STATES));
  const size = walkers.length;
  const stages = size === 1 ? 1 : STAGES;
  for (let stage = 0; stage < stages && !budget.isSpent; stage++) {
    const part = partOf(cooling, stage / stages, (stage + 1) / stages);
    for (let index = 0; index < size && !budget.isCutShort; index++) {
      cool(walkers[index], part, budget.share(1 / ((stages - stage) * size - index)));
    }
    walkers.sort((one, other) => one.cost - other.cost);
    // One in eight goes; a small population loses a member only now and then, to stay varied.
    const replaced = Math.floor(size / 8 + random.fraction());
    for (let worst = size - replaced; worst < size && size > 1 && !budget.isCutShort; worst++) {
      walkers[worst] = new Walker(expedition, landscape.copy(walkers[random.below(size >> 1)].state));
      budget.poll();
    }
  }
  return walkers[0].cost;
}

/** One slice of search by moves alone: fit temperatures, restart if there is time, then reheat the best. */
export function explore<State>(
  given: Landscape<State>,
  mission: Mission<State>,
): { tallies: Map<string, Tally>; isRepeat: boolean } {
  const { random, budget, isChecking, offer } = mission;
  const landscape = isChecking ? checked(given) : given;
  const best = new BestState(landscape, mission.best, (state) => offer(() => state));
  const expedition = { landscape, random, budget, best, tallies: new Map<string, Tally>() };
  const startCost = best.cost;
  // Only a move that is made can be checked, so for a while every move is.
  if (isChecking) coolCopyOfBest(expedition, { hot: 1e300, cold: 1e300 }, budget.share(SHARE.checking));

  const descended = descend(expedition);
  const stepsPerChoice = (budget.steps * (1 / budget.progress - 1)) / landscape.size;
  const cooling = fitCooling(descended.sampleRises(SAMPLE_SWEEPS, budget.share(SHARE.sampling)));

  let isRepeat = false;
  if (stepsPerChoice >= STEPS_PER_CHOICE.restart && !budget.isSpent) {
    const size = Math.min(Math.ceil(stepsPerChoice / STEPS_PER_CHOICE.member), LARGEST_POPULATION);
    isRepeat = isNear(restart(expedition, size, cooling, budget.share(SHARE.restart)), startCost);
  }
  for (let left = REHEATS; left > 0 && !budget.isSpent; left--) {
    coolCopyOfBest(expedition, partOf(cooling, 0.7 * random.fraction(), 1), budget.share(1 / left));
  }
  return { tallies: expedition.tallies, isRepeat: isRepeat && best.cost === startCost };
}
