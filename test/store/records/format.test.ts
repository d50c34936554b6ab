// Never regenerate these fixtures: they stand for the workspaces that users already have.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, sandbox } from '../../support/sandbox.js';

/** Each fixture holds the report that the release which saved it gave. */
async function openWhole(fixture) {
  const box = sandbox();
  cpSync(join(ROOT, 'test/fixtures', fixture), box.root, { recursive: true });
  const saved = JSON.parse(box.read('report.json'));
  const opened = await box.ratchet('report', '--json');
  expect(opened.stderr).toBe('');
  expect(JSON.parse(opened.stdout)).toMatchObject(saved);
  return { box, saved };
}

it('opens a workspace of format 1 whole, and resumes it', async () => {
  const { box, saved } = await openWhole('format-1');
  const lines = box.read('scores/runs.jsonl');
  expect((await box.ratchet('run', '--steps', 10_000)).stderr).toMatch(/^ratchet: running [^\n]*\n$/);
  expect(box.read('scores/runs.jsonl')).toContain(lines);
  (await box.json('report')).tests.forEach(({ objective, steps }, index) => {
    expect(Number(objective)).toBeLessThanOrEqual(Number(saved.tests[index].objective));
    expect(steps).toBeGreaterThanOrEqual(saved.tests[index].steps);
  });
});

it('opens a workspace with a paused cooling and trials whole, and goes on with both', async () => {
  const { box } = await openWhole('format-1-solvers');
  const cooled = () => box.json('report', 'cooled/sample');
  const tuned = () => JSON.parse(box.read('scores/tuned/sample.json')).tests[0].record.solvers;
  const [{ trials }] = tuned().map(({ state }) => state);
  expect(trials).toHaveLength(24);
  expect(await cooled()).toMatchObject(JSON.parse(box.read('report-cooled.json')));
  expect((await cooled()).tests[0].fitted).toMatchObject({ paused: 1, restarted: 8, reheated: 9 });

  expect((await box.run({ steps: 1e6, seed: 2 })).said).toBe('');
  // The paused restart takes all the steps, so no other cooling begins.
  expect((await cooled()).tests[0].fitted).toMatchObject({ paused: 0, restarted: 9, reheated: 9 });
  const [moves, once] = tuned();
  expect(moves.state.trials.slice(0, trials.length)).toEqual(trials);
  expect(moves.state.trials.length).toBeGreaterThan(trials.length);
  expect(once).toMatchObject({ name: 'stripes', slices: 1 });
});
