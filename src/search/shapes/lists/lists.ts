import { checkDistinct, checkShape, checkWhole, isList, refuse } from '../arguments.js';
import { kindOf, movesOf, variantsOf } from '../changes.js';
import type { ListShape } from '../known.js';
import { type ListCost, ListEditor } from './list-editor.js';
import { dropOf, EDITS, editOf, NearTarget, PairedTarget, type Target } from './list-moves.js';
import { lazyTable, type Neighbours } from '../neighbours.js';
import { identity } from '../order.js';
import { AnyPairs, type Draws, neighbourDraws } from '../pairs.js';

export interface ListOptions {
  /** Whether an item may be in no list. */
  canLeaveOut?: boolean;
  neighbours?: Neighbours;
  /** One list's part of the objective, or NaN if it breaks a rule. Then a move judges only the lists that it changes. */
  cost?: ListCost;
  moves?: readonly ('insert' | 'insertRun' | 'swap' | 'reverse' | 'exchangeTails' | 'drop')[];
}

/** Checks an answer, and makes it `listCount` plain arrays: `readAnswer` may give typed ones, or omit empty lists. */
function normalize(
  answer: number[][],
  size: number,
  listCount: number,
  canLeaveOut: boolean,
  advice = '',
): void {
  const what = 'the answer';
  if (!Array.isArray(answer)) refuse(what, 'a plain array of lists', answer);
  if (answer.length > listCount) refuse(`the number of lists`, `at most ${listCount}`, answer.length);
  for (let index = 0; index < listCount; index++) {
    const list: unknown = answer[index] ?? [];
    if (!isList(list)) refuse('each list', 'an array', list);
    answer[index] = (Array.isArray(list) ? list : Array.from(list)) as number[];
  }
  if (new Set(answer).size < listCount) throw new Error(`${what} must not use one array for two lists`);
  const count = checkDistinct(what, answer, size);
  if (count === size || canLeaveOut) return;
  const listed = new Set(answer.flat());
  const missing = identity(size).find((item) => !listed.has(item));
  throw new Error(`${what} leaves out item ${missing}${advice}`);
}

/** The items 0 to `size - 1`, dealt into `listCount` lists in which their order matters. A list may be empty. */
export function lists(size: number, listCount: number, options: ListOptions = {}): ListShape {
  checkShape('lists', size, options, ['canLeaveOut', 'neighbours', 'cost', 'moves']);
  const { canLeaveOut = false, cost } = options;
  checkWhole('the number of lists', listCount, canLeaveOut ? 0 : Math.min(size, 1));
  if (!canLeaveOut && options.moves?.includes('drop'))
    throw new Error('lists needs canLeaveOut to have the move drop');
  const table = lazyTable(size, options.neighbours);
  return {
    kind: 'lists',
    size,
    listCount,
    check: (answer) => normalize(answer, size, listCount, canLeaveOut),
    namesMoves: options.moves !== undefined,
    cost,
    canLeaveOut,
    neighbours: options.neighbours && table,
    isPriced: cost !== undefined,
    first(random) {
      const answer = Array.from({ length: listCount }, (): number[] => []);
      if (!canLeaveOut)
        random.shuffle(identity(size)).forEach((item, turn) => answer[turn % listCount].push(item));
      return answer;
    },
    moves(answer, random, pricing) {
      normalize(answer, size, listCount, canLeaveOut, ': set canLeaveOut if that is allowed');
      const isPriced = !!(pricing ?? cost);
      const editor = pricing?.prices ?? new ListEditor(answer, size, cost);
      const canChange = size > 0 && listCount > 0;
      const anyPairs = new AnyPairs({ random, size, secondSize: size + listCount });
      const pairs: Draws = canChange
        ? { '': anyPairs, ...pricing?.related, ...neighbourDraws(random, table()) }
        : {};
      const paired = variantsOf(pairs, (items) => new PairedTarget(editor, random, items));
      const all = canChange ? { ...paired, Near: new NearTarget(editor, random) } : {};
      const kinds = variantsOf(EDITS, (edit) => {
        const targets: Record<string, Target> =
          edit !== EDITS.exchangeTails ? all : listCount > 1 ? paired : {};
        return kindOf(isPriced, targets, (target) => editOf(editor, target, edit, random));
      });
      kinds.drop = {
        isPriced,
        variants: canLeaveOut && canChange ? { '': dropOf(editor, random) } : {},
      };
      return movesOf('lists', kinds, options.moves);
    },
  };
}
