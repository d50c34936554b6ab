import { copyFileSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BUILT_IN } from '../tasks/registry.js';
import { reasonOf, UserError } from '../text/errors.js';
import { quote } from '../text/format.js';

export const TEMPLATES = ['module', 'program'] as const;
export type Template = (typeof TEMPLATES)[number];

const EXAMPLES = fileURLToPath(new URL('../../examples', import.meta.url));

/** Adds a working task and a sample input to a workspace, new or old. Overwrites nothing. Returns the files made. */
export function initTask(root: string, name: string, template: Template): string[] {
  if (!/^[a-z\d][\w-]*$/i.test(name))
    throw new UserError(`a task's name is made of letters, digits, - and _, unlike ${quote(name)}`);
  if (BUILT_IN.has(name))
    throw new UserError(`${name} is a built-in task: put its inputs in ${join(root, 'inputs', name)}`);
  const folder = join(root, 'tasks', name);
  if (existsSync(folder))
    throw new UserError(`${folder} is there already: give another name, as in ratchet init second`);

  const copies = readdirSync(join(EXAMPLES, template))
    .map((file) => ({
      from: join(EXAMPLES, template, file),
      to: join(file.endsWith('.in') ? join(root, 'inputs', name) : folder, file),
    }))
    .filter(({ to }) => !existsSync(to));
  try {
    for (const { from, to } of copies) {
      mkdirSync(dirname(to), { recursive: true });
      copyFileSync(from, to);
    }
    for (const made of ['outputs', 'scores']) mkdirSync(join(root, made), { recursive: true });
  } catch (error) {
    throw new UserError(`cannot write in ${root}: ${reasonOf(error)}`);
  }
  return copies.map(({ to }) => to);
}
