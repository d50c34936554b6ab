import { quote } from '../../base/text/format.js';
import type { Source } from '../../base/text/source.js';
import { type AnswerLayout, InvalidAnswer } from '../../model/task.js';
import { canAbsorb, type Instance, type Route, timeOf } from './instance.js';

const INTEGER = /^[-+]?\d+$/;

/** Two lines a test, counted strictly, as the official checker does. */
export const layout: AnswerLayout = {
  placeholder: '\n\n',

  split({ name, text }: Source, testCount: number): Source[] {
    const lines = text.match(/[^\n]*\n|[^\n]+/g) ?? [];
    const part = (test: number, end?: number): Source => ({
      name,
      text: lines.slice(2 * test, end).join(''),
      firstLine: 2 * test + 1,
    });
    const parts = Array.from({ length: testCount }, (_, test) => part(test, 2 * test + 2));
    const surplus = part(testCount);
    return surplus.text.trim() === '' ? parts : [...parts, surplus];
  },
};

/** Gives the official verdicts on form: none, nok, noit and badit. */
export function readAnswer({ items }: Instance, { name, text, firstLine = 1 }: Source): Route {
  const invalid = (verdict: string, line: number, reason: string): InvalidAnswer =>
    new InvalidAnswer(verdict, `${name}, line ${firstLine + line}: ${reason}`);
  const lines = text === '' ? [] : text.replace(/\n$/, '').split('\n');
  const count = lines.at(0)?.trim() ?? '';
  // Editors trim the empty last line that follows k = 0.
  if (lines.length < 2 && count !== '0')
    throw invalid('none', lines.length, 'the file ends before this test does');
  if (!INTEGER.test(count)) throw invalid('nok', 0, `expected the number of objects, found ${quote(count)}`);

  const words = lines.at(1)?.match(/\S+/g) ?? [];
  const unreadable = words.find((word) => !INTEGER.test(word));
  if (unreadable) throw invalid('noit', 1, `expected an object's number, found ${quote(unreadable)}`);
  if (words.length !== Number(count))
    throw invalid('badit', 1, `expected ${count} objects, found ${words.length}`);

  const route = words.map(Number);
  const isTaken = new Uint8Array(items.length);
  for (const id of route) {
    if (id < 0 || id >= items.length) throw invalid('badit', 1, `there is no object ${id}`);
    if (isTaken[id] === 1) throw invalid('badit', 1, `object ${id} is taken twice`);
    isTaken[id] = 1;
  }
  return route;
}

/** The route's time, or the official verdicts on weight: toobig and left. */
export function judge(instance: Instance, route: Route): number {
  const { items, edible } = instance;
  const isTaken = new Uint8Array(items.length);
  let ball = instance.startWeight;
  for (const id of route) {
    const { weight } = items[id];
    if (!canAbsorb(ball, weight)) {
      throw new InvalidAnswer('toobig', `object ${id} weighs ${weight}, too much for a ball of ${ball}`);
    }
    ball += weight;
    isTaken[id] = 1;
  }
  const left = edible.find((id) => isTaken[id] === 0);
  if (left !== undefined) throw new InvalidAnswer('left', `object ${left} could still be absorbed`);
  return timeOf(instance, route);
}

export function writeAnswer(_: Instance, route: Route): string {
  return `${route.length}\n${route.join(' ')}\n`;
}
