import { extname } from 'node:path';
import { foldName } from '../../base/text/file-names.js';
import { inputOfCopy } from '../answers/copy-names.js';
import { nameOf, numberIn, withoutPadding } from '../inputs/input-names.js';
import { hasExtension, type InputFile } from '../inputs/inputs.js';

const WORD = '(?:output|out|answer|solution|sol|submission|result)';
const WORD_BEFORE = new RegExp(`^${WORD}(?:[._-]|(?=\\d))`, 'i');
const WORD_AFTER = new RegExp(`[._-]${WORD}$`, 'i');
const ENDING = new RegExp(`^(?:\\.(?:${WORD}|txt|sln|\\d+))?$`, 'i');

/** `.ans` is not among these endings, since it often holds a checker's figures instead. */
export function hasAnswerEnding(file: string): boolean {
  return ENDING.test(extname(file));
}

/** Whether a file's name says that it is an answer, as `a.out`, `a_out.txt` and `output1.txt` do. */
export function isCalledAnswer(file: string): boolean {
  return WORD_BEFORE.test(file) || WORD_AFTER.test(file) || WORD_AFTER.test(nameOf(file));
}

/**
 * The input names that an answer's name may stand for: itself, or what is left without a word like `output` and the
 * input's own ending.
 */
function possibleNamesOf(name: string): string[] {
  return [name]
    .flatMap((one) => [one, one.replace(WORD_BEFORE, '')])
    .flatMap((one) => [one, one.replace(WORD_AFTER, '')])
    .flatMap((one) => [one, one.replace(/\.(in|in\.txt|txt|dat)$/i, '')]);
}

/**
 * Recognises the usual names of answer files: gives every input that a file could answer. `NAME.out` settles it; else
 * a name counts before a bare number, and its own case before another.
 */
export function matcherOfUsualNames(inputs: InputFile[]): (file: string, task?: string) => InputFile[] {
  const spellings = [(name: string): string => name.normalize(), foldName].map((spell) => ({
    spell,
    byName: Map.groupBy(inputs, ({ name }) => spell(name)),
    byTaskAndName: ['-', '_', '.'].map((mark) =>
      Map.groupBy(inputs, ({ task, name }) => spell(task + mark + name)),
    ),
  }));
  const byNumber = Map.groupBy(
    inputs.filter(({ name }) => numberIn(name)),
    ({ name }) => withoutPadding(numberIn(name) ?? ''),
  );
  return (file, task) => {
    const name = inputOfCopy(file) ?? nameOf(file);
    const possibleNames = [file, ...possibleNamesOf(name)];
    const find = (index: Map<string, InputFile[]>, keys: string[]): InputFile[] =>
      keys.flatMap((key) => index.get(key) ?? []).filter((input) => input.task === (task ?? input.task));
    const levels = [
      ...spellings.flatMap(({ spell, byName, byTaskAndName }) => [
        find(byName, hasExtension(file, '.out') ? [spell(name)] : []),
        [byName, ...byTaskAndName].flatMap((index) => find(index, possibleNames.map(spell))),
      ]),
      find(byNumber, possibleNames.map(withoutPadding)),
    ];
    return [...new Set(levels.find((found) => found.length > 0))];
  };
}
