import { runChecker } from '../../src/adapters/program/checker/checker.js';
import { readSettings } from '../../src/adapters/program/settings.js';

/** The rules in the text of a task.json that has no task.ts beside it. */
export const readConfig = (text) =>
  readSettings({ path: '.', entry: 'task.json' }, { 'task.json': text }).config;

/** What a checker makes of the answer 42: its outcome, its refusal, or why there is no verdict. */
export async function checked(checker, settings = {}) {
  const config = readConfig(JSON.stringify({ goal: 'maximize', ...settings, checker }));
  try {
    const score = await runChecker(config, {
      name: 'a',
      input: 'the input\n',
      output: '42\n',
      answer: 'jury\n',
    });
    return 'points' in score ? score : score.objective;
  } catch (error) {
    return error.verdict ? `${error.verdict}: ${error.message}` : error.message;
  }
}

export const shell = (script, ...words) => ['sh', '-c', script, 'checker', ...words];
