import { expect, it } from 'vitest';
import { openWorkspace, select } from '../../../src/store/workspace.js';
import { MATRIX } from '../../support/inputs.js';
import { sandbox } from '../../support/sandbox.js';

it('saves a file that matches its checksum, though a record changes during the save', async () => {
  const box = sandbox(MATRIX);
  const warnings = [];
  const open = () => openWorkspace(select({ workspace: box.root, onWarning: (one) => warnings.push(one) }));
  const [{ input, tests, scores }] = (await open()).inputs;
  tests[0].record.steps = 7;
  input.hasUnsavedRecords = true;
  const saving = scores.save();
  tests[0].record.steps++;
  await saving;
  expect((await open()).selected[0].record.steps).toBe(7);
  expect(warnings).toEqual([]);
});
