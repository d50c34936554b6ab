import { extname } from 'node:path';
import { inputOfCopy } from '../answers/copy-names.js';
import { nameOf, numberIn, withoutPadding } from '../inputs/input-names.js';
import { hasExtension, type InputFile } from '../inputs/inputs.js';
import { Multimap } from './multimap.js';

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

/** Recognises the usual names of answer files. */
export class AnswerNames {
  private readonly byName = new Multimap<InputFile>();
  private readonly byTaskAndName = new Multimap<InputFile>();
  private readonly byNumber = new Multimap<InputFile>();

  constructor(inputs: InputFile[]) {
    for (const input of inputs) {
      const name = input.name.normalize();
      const number = numberIn(name);
      this.byName.add(name, input);
      for (const mark of '-_.') this.byTaskAndName.add(`${input.task.normalize()}${mark}${name}`, input);
      if (number) this.byNumber.add(withoutPadding(number), input);
    }
  }

  /** Every input that a file could answer. `NAME.out` settles it; else a name counts before a bare number. */
  inputsFor(file: string, task?: string): InputFile[] {
    const name = inputOfCopy(file) ?? nameOf(file);
    const possibleNames = [file, ...possibleNamesOf(name)];
    const find = (index: Multimap<InputFile>, keys: string[]): InputFile[] =>
      keys.flatMap((key) => index.get(key) ?? []).filter((input) => input.task === (task ?? input.task));
    const levels = [
      find(this.byName, hasExtension(file, '.out') ? [name] : []),
      [...find(this.byName, possibleNames), ...find(this.byTaskAndName, possibleNames)],
      find(this.byNumber, possibleNames.map(withoutPadding)),
    ];
    return [...new Set(levels.find((inputs) => inputs.length > 0))];
  }
}
