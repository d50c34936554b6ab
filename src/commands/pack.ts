import { availableParallelism } from 'node:os';
import { UserError } from '../base/errors.js';
import { inParallel } from '../base/parallel.js';
import { foldName, whyNotOnWindows } from '../base/text/file-names.js';
import { listed } from '../base/text/format.js';
import { tryCopies, warnOfBetterCopies } from '../store/answers/restore.js';
import { checkTemplate, fillName } from '../store/exchange/name-template.js';
import { writeZip } from '../store/exchange/zip-writer.js';
import { answerFileOf } from '../store/inputs/input-tests.js';
import { select, type WorkspaceOptions } from '../store/inputs/selection.js';
import { prepareToScore, type TestEntry } from '../store/test-entry.js';
import { openWorkspace } from '../store/workspace.js';

export const DEFAULT_NAME = '{name}.out';

export interface PackOptions extends WorkspaceOptions {
  /** The zip to write. */
  out: string;
  /** Each file's name in the zip, with `{name}`, `{number}`, `{unpadded}`, `{index}` or `{task}`. */
  name?: string;
  /** Packs what is valid, even if other answers are missing or invalid. */
  partial?: boolean;
}

export interface PackSummary {
  /** Empty if no zip was written. */
  files: { input: string; name: string }[];
  /** A line for each test that has no valid answer. */
  problems: string[];
  /** Why each input that is left out could not be used. */
  badInputs: string[];
}

function refuseDuplicateNames(files: PackSummary['files']): void {
  const owners = new Map<string, string>();
  for (const { input, name } of files) {
    const namesake = owners.get(name);
    if (namesake)
      throw new UserError(
        `${namesake} and ${input} would both be ${name}: pack one task, or name them {task}-{name}.out`,
      );
    owners.set(name, input);
  }
}

/** Only a warning, since these names come from the inputs, and a judge wants them as they are. */
function warnOfUnportableNames(files: PackSummary['files'], warn: (message: string) => void): void {
  const firsts = new Map(files.toReversed().map(({ name }) => [foldName(name), name]));
  const faults = files.flatMap(({ name }) => {
    const first = firsts.get(foldName(name));
    const fault = first === name ? whyNotOnWindows(name) : `Windows or macOS takes it for ${first}`;
    return fault ? [`${name} (${fault})`] : [];
  });
  if (faults.length > 0) warn(`not every system can unpack ${listed(faults)}; --name "{index}.out" is safe`);
}

function problemOf({ label, best, keeper: { rejection } }: TestEntry): string[] {
  if (best) return [];
  return [
    rejection ? `${label} is invalid: ${rejection.verdict}: ${rejection.message}` : `${label} has no answer`,
  ];
}

/** Judges the saved answers again and zips them. Writes no zip if any is missing or invalid, unless `partial`. */
export async function pack(options: PackOptions): Promise<PackSummary> {
  const { out, name: template = DEFAULT_NAME, partial = false } = options;
  checkTemplate(template);
  const selection = select(options);
  const { inputs, badInputs } = await openWorkspace(selection);
  const tests = inputs.flatMap((stored) => stored.tests);
  await prepareToScore(tests);
  await inParallel(inputs, availableParallelism(), async (stored) =>
    warnOfBetterCopies(stored, await tryCopies(stored)),
  );
  const problems = tests.flatMap(problemOf);

  // {index} counts inputs, not answers, so that a gap shifts no later name.
  const entries = inputs
    .filter((stored) => stored.tests.some((test) => test.best))
    .map((stored) => ({
      input: `${stored.file.task}/${stored.file.name}`,
      name: fillName(template, stored.file, selection.files.indexOf(stored.file)),
      bytes: answerFileOf(stored),
    }));
  const isComplete = problems.length === 0 && badInputs.length === 0;
  if (entries.length === 0 || !(isComplete || partial)) return { files: [], problems, badInputs };
  refuseDuplicateNames(entries);
  warnOfUnportableNames(entries, selection.warn);
  await writeZip(out, entries);
  return { files: entries.map(({ input, name }) => ({ input, name })), problems, badInputs };
}
