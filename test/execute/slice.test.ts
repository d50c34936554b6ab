import { expect, it } from 'vitest';
import { runSlice } from '../../src/execute/slice.js';
import { assembly } from '../../src/tasks/assembly/index.js';
import { sample } from '../support/sandbox.js';
import { source } from '../support/tasks.js';

it('returns the last improvement although it was sent, since the result may arrive first', async () => {
  const sent = [];
  const task = {
    ...assembly,
    search(instance, { offer, budget }) {
      offer(() => assembly.firstLook(instance).answer);
      while (sent.length === 0) budget.spend(1);
      return { notes: null, isRepeat: false };
    },
  };
  const input = source(sample('assembly/example.in'));
  const search = { solver: 'search', seed: '1', limit: { steps: 1 }, best: null };
  const link = { isStopped: () => false, send: (answer) => sent.push(answer) };
  const { answer } = await runSlice(task, { inputKey: 'example', input, test: 1, search }, link);
  expect(answer).toMatch(/^9\n/);
  expect(sent).toEqual([answer]);
});
