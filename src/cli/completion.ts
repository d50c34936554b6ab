import { findInputs } from '../store/inputs/inputs.js';
import { Registry } from '../tasks/registry.js';
import type { GlobalFlags } from './flags.js';

const TAKE_SELECTORS = ['run', 'report', 'pack', 'import', 'compare', 'source'];

/** Offers the workspace's selectors where one may stand, and otherwise yargs' commands and flags. */
export function complete(
  word: string,
  { _: words, workspace }: GlobalFlags & { _: (string | number)[] },
  offerDefaults: () => void,
  offer: (completions: string[]) => void,
): void {
  const isSelector =
    !word.startsWith('-') && words.slice(0, -1).some((one) => TAKE_SELECTORS.includes(String(one)));
  if (!isSelector) return offerDefaults();
  const selectors = findInputs(new Registry(workspace), () => undefined).flatMap(({ task, name }) => [
    task,
    `${task}/${name}`,
  ]);
  // The shell expands what it is offered, so a name that it could take for code is left out.
  offer(
    [...new Set(selectors)].filter(
      (selector) => selector.startsWith(word) && /^[\p{L}\d/._-]+$/u.test(selector),
    ),
  );
}
