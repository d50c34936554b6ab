import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { taskOf } from '../../../src/model/task.js';

export const JSON_FILES = {
  goal: 'minimize',
  readInput: () => ({}),
  readAnswer: (_, __, text) => JSON.parse(text),
  writeAnswer: (_, answer) => JSON.stringify(Array.from(answer)),
};

/** A task of one test, on which each strategy can be run alone. */
export function opened(define, members) {
  const task = taskOf('task', define({ ...JSON_FILES, ...members }));
  const [instance] = task.readInput({ name: 'input', text: '' });
  const objectiveOf = (text) =>
    task.judge(instance, task.readAnswer(instance, { name: 'answer', text }), null);
  const last = { findings: undefined, notes: undefined };
  async function solve(name, steps, notes = null) {
    const { answer } = task.firstLook(instance);
    let text = answer === undefined ? null : task.writeAnswer(instance, answer);
    const context = { best: text, notes, random: new Random(name), budget: Budget.of({ steps }) };
    const solver = task.solvers.find((one) => one.name === name);
    last.findings = await solver.solve(instance, { ...context, offer: (latest) => (text = latest()) });
    last.notes = JSON.parse(JSON.stringify(task.mergeNotes(instance, notes ?? {}, last.findings.notes)));
    return text === null ? null : objectiveOf(text);
  }
  const suited = task.solvers.filter((one) => one.suits?.(instance) ?? true).map(({ name }) => name);
  return { solve, suited, last };
}
