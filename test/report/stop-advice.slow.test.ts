import { expect, it } from 'vitest';
import { importAnswers, report } from '../../dist/index.js';
import { reportTable } from '../../dist/report/terminal/table.js';
import { scripted, withScripts } from '../support/own-tasks.js';
import { sandbox } from '../support/sandbox.js';

async function shownIn(box) {
  const result = await report({ workspace: box.root, html: box.path('page.html') });
  return reportTable(result, { width: 999, hasColour: false });
}

it('follows a lone solver through an edit, a failure, its mending and an import', async () => {
  const box = sandbox({ ...scripted({ arguments: ['{seed}'] }), 'theirs/a.out': '2\n' });
  await box.run({ steps: 2e7 });
  expect(await shownIn(box)).toContain('Can I stop? Probably');

  box.write('tasks/own/solver.sh', 'echo out of memory >&2; exit 1');
  expect(await shownIn(box)).toMatch(/own\/a .* not run since an edit/);
  await box.run({ steps: 1e5 });
  expect(await shownIn(box)).toMatch(
    /own\/a: solver's last slice failed: .*out of memory[^]*failed: mend that first/,
  );
  expect(box.read('page.html')).toContain('out of memory');

  // Each slice does a little better, so no two agree.
  const calls = box.path('calls');
  box.write('tasks/own/solver.sh', `echo >> ${calls}; echo 4.$((99 - $(wc -l < ${calls})))`);
  expect(await shownIn(box)).toMatch(/own\/a .* not run since an edit/);
  await box.run({ steps: 1e5 });
  expect(await shownIn(box)).toContain('still improving');

  await importAnswers({ workspace: box.root, from: box.path('theirs') });
  expect(await shownIn(box)).toContain('new answer, not yet searched');
  await box.run({ steps: 1e5 });
  expect(await shownIn(box)).toContain('Can I stop? Perhaps');
});

it('does not advise stopping before an added solver has run, if it is for the test', async () => {
  const old = { script: 'echo 5', arguments: ['{seed}'] };
  const box = sandbox(withScripts({ old }));
  await box.run({ steps: 2e7 });
  box.writeAll(withScripts({ old, added: { script: 'echo 4' } }));
  expect(await shownIn(box)).toMatch(/own\/a .* not run since an edit/);
  box.writeAll(withScripts({ old, added: { script: 'echo 4', inputs: ['b'] } }));
  expect(await shownIn(box)).toContain('Can I stop? Probably');
});
