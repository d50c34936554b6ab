import { expect, it } from 'vitest';
import { select } from '../../../src/store/inputs/selection.js';
import { openWorkspace } from '../../../src/store/workspace.js';
import { MATRIX } from '../../support/inputs.js';
import { sandbox } from '../../support/sandbox.js';

it('saves a file that matches its checksum, though a record changes during the save', async () => {
  const box = sandbox(MATRIX);
  const warnings = [];
  const open = () => openWorkspace(select({ workspace: box.root, onWarning: (one) => warnings.push(one) }));
  const [{ tests, scores }] = (await open()).inputs;
  const search = (steps) => tests[0].recorder.addSlice({ solver: 'search', steps });
  search(7);
  const saving = scores.save();
  search(1);
  await saving;
  expect(scores.hasUnsaved).toBe(true);
  expect((await open()).selected[0].record.steps).toBe(7);
  expect(warnings).toEqual([]);
});
