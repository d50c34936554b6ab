import { UserError } from '../../base/errors.js';
import { whyNotOnWindows } from '../../base/text/file-names.js';
import { quote } from '../../base/text/format.js';
import { numberIn, withoutPadding } from '../inputs/input-names.js';
import type { InputFile } from '../inputs/inputs.js';

export const FIELDS = '{name}, {number}, {unpadded}, {index} or {task}';

/** Refuses a template whose own text would spoil every name. */
export function checkTemplate(template: string): void {
  const fault = /^'|'$/.test(template)
    ? 'the shell has kept its single quotes, so use double ones'
    : whyNotOnWindows(template.replace(/[/\\]/g, '_'));
  if (fault) throw new UserError(`cannot name files ${quote(template)}: ${fault}`);
}

/** The name that a template gives to an input's answer. `index` is the input's place, from 0. */
export function fillName(template: string, { task, name }: InputFile, index: number): string {
  const number = numberIn(name);
  const fields = new Map([
    ['name', name],
    ['task', task],
    ['index', String(index + 1)],
    ['number', number],
    ['unpadded', number && withoutPadding(number)],
  ]);
  const filled = template.replace(/\{(.*?)\}/g, (whole, field: string) => {
    if (!fields.has(field)) throw new UserError(`a name may hold ${FIELDS}, not ${whole}`);
    const value = fields.get(field);
    if (value === undefined) throw new UserError(`${task}/${name} has no number in its name: try {index}`);
    return value;
  });
  if (/[/\\]/.test(filled))
    throw new UserError(`the zip is flat, so ${quote(filled)} cannot be a name in it`);
  return filled;
}
