import { UserError } from '../../base/errors.js';
import type { Random } from '../../base/random.js';
import type { Generator } from '../../model/task.js';
import { type Item, LIMITS } from './instance.js';

const REACH = 10_000_000;
const HEAVIEST = 10_000_000;
const START_WEIGHT = 12;

function scattered(weights: number[], random: Random): Item[] {
  return weights.map((weight) => ({
    x: random.between(-REACH, REACH),
    y: random.between(-REACH, REACH),
    weight,
  }));
}

/** Lightens objects where it must, so that the ball can absorb them all. */
function allEdible(weights: number[]): number[] {
  let ball = START_WEIGHT;
  return weights
    .map((weight) => Math.min(Math.max(Math.round(weight), 1), HEAVIEST))
    .sort((left, right) => left - right)
    .map((wanted) => {
      const weight = Math.min(wanted, Math.floor((ball - 1) / 2));
      ball += weight;
      return weight;
    });
}

function logUniform(count: number, heaviest: number, random: Random): number[] {
  return allEdible(Array.from({ length: count }, () => heaviest ** random.fraction()));
}

/** Four tiers, each in reach only when much of the one before has been absorbed. */
function tiers(count: number, random: Random): Item[] {
  const growth = Math.min(Math.max(count / 5, 3), 100);
  const weights = Array.from(
    { length: count },
    (_, index) => growth ** (index % 4) * (1 + 9 * random.fraction()),
  );
  return scattered(allEdible(weights), random);
}

/** Tight clusters of equal weights, and a scattered ladder of objects that lets the ball grow fast. */
function clusters(count: number, random: Random): Item[] {
  const centres = scattered(
    Array.from({ length: 8 }, (_, cluster) => 9 ** (cluster % 6)),
    random,
  );
  const rungs = Array.from({ length: Math.min(count >> 3, 28) }, (_, rung) => Math.round(5 * 1.4 ** rung));
  const spread = (centre: number): number => Math.round(0.9 * centre + (REACH / 200) * random.normal());
  const clustered = Array.from({ length: count - rungs.length }, (_, index) => {
    const { x, y, weight } = centres[index % centres.length];
    return { x: spread(x), y: spread(y), weight };
  });
  const items = [...scattered(rungs, random), ...clustered].sort((left, right) => left.weight - right.weight);
  const weights = allEdible(items.map(({ weight }) => weight));
  return items.map((item, index) => ({ ...item, weight: weights[index] }));
}

/** A third of the objects stay too heavy. */
function inedible(count: number, random: Random): Item[] {
  const light = logUniform(count - Math.floor(count / 3), 1000, random);
  const tooHeavy = light.reduce((sum, weight) => sum + weight, START_WEIGHT);
  const heavy = Array.from({ length: count - light.length }, () => random.between(tooHeavy, 2 * tooHeavy));
  return scattered([...light, ...heavy], random);
}

const KINDS: Record<string, (count: number, random: Random) => Item[]> = {
  tiers,
  'log-uniform': (count, random) => scattered(logUniform(count, HEAVIEST, random), random),
  clusters,
  inedible,
};

export const generator: Generator<{ tests: number; objects: number; kind: string }> = {
  options: {
    tests: { describe: 'Tests in the file', default: 5, min: 1, max: LIMITS.tests },
    objects: { describe: 'Objects in each test', default: 200, min: 0, max: LIMITS.objects },
    kind: {
      describe: 'How weights and places are drawn',
      default: 'mixed',
      choices: ['mixed', ...Object.keys(KINDS)],
    },
  },

  generate({ tests, objects, kind }, random) {
    if (tests * objects > LIMITS.allObjects)
      throw new UserError(`a file can have at most ${LIMITS.allObjects} objects in all its tests`);
    const kinds = kind === 'mixed' ? Object.values(KINDS) : [KINDS[kind]];
    const blocks = Array.from({ length: tests }, (_, test) => {
      const items = random.shuffle(kinds[test % kinds.length](objects, random));
      return `${objects} ${START_WEIGHT}\n${items.map(({ x, y, weight }) => `${x} ${y} ${weight}\n`).join('')}`;
    });
    return `${tests}\n${blocks.join('')}`;
  },
};
