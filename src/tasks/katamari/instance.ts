import { NumberReader } from '../../base/text/number-reader.js';
import type { Source } from '../../base/text/source.js';

/** At these limits the ball's weight stays under 2^53, so it is exact. */
export const LIMITS = { tests: 1000, objects: 50_000, allObjects: 1_000_000, coordinate: 1e9, weight: 1e11 };
/** Up to this size, breeding whole routes under the weight rule does as well as searching their parts in turn. */
const LARGEST_SMALL = 800;

export interface Item {
  x: number;
  y: number;
  weight: number;
}

export interface Instance {
  startWeight: number;
  items: Item[];
  /** The objects that every valid route collects, lightest first. */
  edible: number[];
  /** How many tests its file holds. */
  testsInFile: number;
  /** From the organisers' file. */
  officialTOpt: number | null;
}

/** Object numbers, in the order of collection. */
export type Route = number[];

export function canAbsorb(ballWeight: number, itemWeight: number): boolean {
  return ballWeight > 2 * itemWeight;
}

/** If not, the quickest route is t_opt's path. */
export function canWeightsBind({ startWeight, items, edible }: Instance): boolean {
  return edible.length > 0 && !canAbsorb(startWeight, items[edible[edible.length - 1]].weight);
}

/** Where the weights never bind, a route is one free stretch, which the large search handles best at any size. */
export function usesLargeSearch(instance: Instance): boolean {
  return instance.edible.length > LARGEST_SMALL || !canWeightsBind(instance);
}

export function instanceOf(startWeight: number, items: Item[], testsInFile = 1): Instance {
  const edible: number[] = [];
  let ball = startWeight;
  const weights = new Float64Array(items.length).map((_, id) => items[id].weight);
  for (const id of items.map((_, id) => id).sort((left, right) => weights[left] - weights[right])) {
    if (!canAbsorb(ball, weights[id])) break;
    ball += weights[id];
    edible.push(id);
  }
  return { startWeight, items, edible, testsInFile, officialTOpt: null };
}

/** The seconds that a route takes, whether or not it keeps the weight rule. */
export function timeOf({ items }: Instance, route: Route): number {
  let length = 0;
  let at = { x: 0, y: 0 };
  for (const id of route) {
    length += Math.sqrt((items[id].x - at.x) ** 2 + (items[id].y - at.y) ** 2);
    at = items[id];
  }
  return length + route.length;
}

function readTest(reader: NumberReader, count: number, testsInFile: number): Instance {
  const startWeight = reader.integer("the ball's weight", 1, LIMITS.weight);
  const items = Array.from({ length: count }, () => ({
    x: reader.integer("an object's x", -LIMITS.coordinate, LIMITS.coordinate),
    y: reader.integer("an object's y", -LIMITS.coordinate, LIMITS.coordinate),
    weight: reader.integer("an object's weight", 1, LIMITS.weight),
  }));
  return instanceOf(startWeight, items, testsInFile);
}

/** Refuses figures that plainly belong to another input. */
function readTOpt(reader: NumberReader, instance: Instance, test: number): number {
  const { edible } = instance;
  const mismatch = `this file does not match its input: test ${test}`;
  const count = reader.integer('the number of edible objects', 0, LIMITS.objects);
  if (count !== edible.length) reader.fail(`${mismatch} has ${edible.length} edible objects, not ${count}`);
  const tOpt = reader.decimal('t_opt');
  const farthest = edible.reduce((most, id) => Math.max(most, timeOf(instance, [id]) - 1), 0);
  const roundingSlack = 0.01;
  if (tOpt < farthest + count - roundingSlack || tOpt > timeOf(instance, edible) + roundingSlack) {
    reader.fail(`${mismatch} cannot have a t_opt of ${tOpt}`);
  }
  return tOpt;
}

export function readInput(input: Source, reference?: Source): Instance[] {
  const reader = new NumberReader(input);
  const count = reader.integer('the number of tests', 1, LIMITS.tests);
  let allObjects = 0;
  const instances = Array.from({ length: count }, (_, index) => {
    const objects = reader.integer('the number of objects', 0, LIMITS.objects);
    allObjects += objects;
    if (allObjects > LIMITS.allObjects) {
      reader.fail(
        `test ${index + 1} brings the file to ${allObjects} objects, more than the limit of ${LIMITS.allObjects}`,
      );
    }
    return readTest(reader, objects, count);
  });
  reader.end();
  if (!reference) return instances;

  const figures = new NumberReader(reference);
  const official = instances.map((test, index) => ({
    ...test,
    officialTOpt: readTOpt(figures, test, index + 1),
  }));
  figures.end();
  return official;
}
