import { expect, it } from 'vitest';
import { Registry } from '../../dist/tasks/registry.js';
import { sandbox } from '../support/sandbox.js';

const FAULT = "\nthrow new Error('a bug');";

it.each([
  ['task.ts', { 'tasks/own/task.ts': FAULT }],
  ['lib/helper.ts', { 'tasks/own/task.ts': "import './lib/helper.js';", 'tasks/own/lib/helper.ts': FAULT }],
])('gives the line of a fault in %s', async (file, files) => {
  const box = sandbox(files);
  await expect(new Registry(box.root).load('own')).rejects.toThrow(
    `${box.path(`tasks/own/${file}`)}, line 2: a bug`,
  );
});
