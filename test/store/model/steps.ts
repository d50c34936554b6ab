// What each kind of step does to a real workspace. Only a run that is to be killed gets a process, since
// starting one costs more than all the rest.
import { mkdirSync, rmSync, watch } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from 'vitest';
import { importAnswers, run, UserError } from '../../../dist/index.js';

/** Ends a run that keeps trying a broken task. No other run comes near it. */
const MOST_SECONDS = 5;

const isBroken = ({ mistakes }) => Object.keys(mistakes).length > 0;

function setMistakes(state, mistakes) {
  state.mistakes = mistakes;
  for (const [path, text] of Object.entries(state.task.files(mistakes))) state.box.write(path, text);
}

const addMistake = (state, { mistake }) => setMistakes(state, { ...state.mistakes, ...mistake });

const remove = ({ box }, path) => rmSync(box.path(path), { recursive: true, force: true });

/** Whether a command got as far as the answer file. It may refuse the input only while something is broken. */
async function readsAnswer(state, command) {
  const { badInputs, ending } = await command.catch((error) => {
    if (error instanceof UserError) return { badInputs: [error.message] };
    throw error;
  });
  if (!isBroken(state)) expect(badInputs).toEqual([]);
  return badInputs.length === 0 && ending !== 'time';
}

function runWith(state, limits) {
  return readsAnswer(state, run({ workspace: state.box.root, threads: 1, seed: 1, ...limits }));
}

/** `arrange` decides when the run is killed. The run may end before that. */
async function runAndKill(state, arrange) {
  const { box, task } = state;
  // A killed run leaves its programs' scratch folders behind.
  const env = { TMPDIR: box.root, TEMP: box.root };
  const limits = ['--steps', task.steps, '--time', `${MOST_SECONDS}s`];
  const live = box.startWith({ env }, 'run', '--seed', 1, ...limits);
  arrange(() => live.child.kill('SIGKILL'), live.child);
  const { code, stderr } = await live.ended;
  if (code === null) state.count('(killed before its end)');
  else expect(isBroken(state) ? [0, 1, 2] : [0], stderr).toContain(code);
  return false;
}

export const USER_STEPS = {
  // In place, so that a backup which is a link to the file would change with it.
  'edit the answer': ({ box, task }, { flaws }) => box.write(task.output, task.answer(flaws)),
  'delete the answer': (state) => remove(state, state.task.output),
  'delete scores/': (state) => remove(state, 'scores'),
  'flip the goal': addMistake,
  'break the judge': addMistake,
  'break the writer': addMistake,
  'break the checker': addMistake,
  'cut the input': addMistake,
  mend: (state) => setMistakes(state, {}),
};

/** Each tells whether Ratchet is sure to have read the answer file that it found. */
export const RATCHET_STEPS = {
  run: (state) => runWith(state, { steps: state.task.steps, seconds: MOST_SECONDS }),

  // With no search, a lost answer cannot be found a second time.
  start: (state) => runWith(state, { steps: 0 }),

  // An import that takes nothing writes nothing, not even a backup.
  async import(state, { flaws }) {
    const { box, task } = state;
    box.write('theirs/a.out', task.answer(flaws));
    const command = importAnswers({ workspace: box.root, from: box.path('theirs/a.out') });
    await readsAnswer(state, command).finally(() => box.remove('theirs'));
    return false;
  },

  'kill at a write'(state, { writes }) {
    const folder = dirname(state.box.path(state.task.output));
    mkdirSync(folder, { recursive: true });
    const watcher = watch(folder);
    const killAtWrite = (kill) => watcher.on('change', () => --writes === 0 && kill());
    return runAndKill(state, killAtWrite).finally(() => watcher.close());
  },

  // The delay counts from the run's first message, or most kills would come while Node is still loading.
  'kill after a delay': (state, { milliseconds }) =>
    runAndKill(state, (kill, child) => child.stderr.once('data', () => setTimeout(kill, milliseconds))),
};
