import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import { Input } from '../../src/model/test.js';
import { readTests } from '../../src/store/inputs/input-tests.js';

export const testsOf = (task, name, text, bestKnown = null) =>
  readTests(new Input(task, name, text), { warn: () => undefined, figuresFor: () => [bestKnown] });
export const source = (text, name = 'test.in') => ({ name, text });

export function generate(task, options = {}, seed = 1) {
  const defaults = Object.entries(task.generator.options).map(([name, option]) => [name, option.default]);
  return task.generator.generate({ ...Object.fromEntries(defaults), ...options }, new Random(String(seed)));
}

export const readOne = (task, text) => task.readInput(source(text))[0];

/** Gives each test of an input the answer and the notes of its first look. */
export async function answerAtOnce({ input: { task }, tests }) {
  for (const test of tests) {
    const { answer, notes } = task.firstLook(test.instance);
    await test.learnFirstLook(notes);
    const text = task.writeAnswer(test.instance, answer);
    await test.keeper.offer({ content: text, source: source(text) }, 'solver');
  }
  return tests;
}

/** A first look and then slices, on this thread. Every answer offered is judged, and must beat the one before. */
export async function searchInSlices(task, instance, slices, seed = 1) {
  let { answer, notes } = task.firstLook(instance);
  const objective = () => task.judge(instance, answer, notes);
  for (const [index, steps] of slices.entries()) {
    if (task.assess(instance, objective(), notes).isOptimal) break;
    const findings = await task.search(instance, {
      random: new Random(`${seed} ${index}`),
      budget: Budget.of({ steps }),
      best: answer,
      notes,
      staleness: 0,
      offer(latest) {
        const before = objective();
        answer = latest();
        if (objective() >= before) throw new Error(`offered ${objective()} after ${before}`);
      },
    });
    notes = task.mergeNotes(instance, notes, JSON.parse(JSON.stringify(findings.notes)));
  }
  return { answer, notes, objective: objective(), ...task.assess(instance, objective(), notes) };
}

export function* permutations(items) {
  if (items.length === 0) yield [];
  for (const [index, first] of items.entries()) {
    for (const rest of permutations(items.toSpliced(index, 1))) yield [first, ...rest];
  }
}
