import { formatValues } from '../../model/parameters.js';
import type { Findings, SearchContext } from '../../model/solver.js';
import type { Landscape, Tally } from '../landscape.js';
import { annealing } from './annealing/annealing.js';
import { type Memory, mergeMemories } from './annealing/memory.js';
import { addedByKey, rounded } from './figures.js';
import * as listed from './listed.js';
import { runStrategy, type Strategy } from './strategy.js';

export const STRATEGIES: Strategy[] = Object.values(listed);

/** A test's notes, or what a slice adds. Annealing's memory lies at the top, where saved workspaces have it. */
export interface Notes extends Partial<Memory> {
  /** Of all strategies together. */
  moves?: Record<string, Tally>;
  /** The other strategies', by name. */
  memories?: Record<string, unknown>;
  /** The parameters' values that the memories rest on. Absent if there are none, and in older workspaces. */
  values?: string;
  /** The best state, where it cannot be read back from the best answer. */
  form?: { cost: number; state: string };
  /** The rules that the last slice could not keep, if it found no valid answer. */
  broken?: string[];
}

/** What was fitted or paused under other values is dropped. */
function notesUnder(values: string | undefined, notes: Notes): Notes {
  const isStale = values !== undefined && notes.values !== undefined && values !== notes.values;
  return isStale ? { moves: notes.moves, form: notes.form } : notes;
}

/** One slice of a strategy, which reads and writes its own part of the notes. If `isDecoded`, they also hold its best state. */
export function searchWith<State>(
  strategy: Strategy,
  landscape: Landscape<State>,
  slice: SearchContext<State | undefined, Notes | null>,
  isDecoded = false,
): Findings<Notes> {
  const isAtTop = strategy === annealing;
  const values = formatValues(Object.fromEntries(Object.entries(slice.parameters ?? {}).sort())) || undefined;
  const notes = notesUnder(values, slice.notes ?? {});
  const known = isAtTop ? notes : notes.memories?.[strategy.name];
  const hasMoved = Object.values(notes.moves ?? {}).some(({ accepted }) => accepted > 0);
  const start = isDecoded ? notes.form && landscape.read(notes.form.state) : slice.best;
  const { memory, moves, best, ...findings } = runStrategy(
    strategy,
    landscape,
    { ...slice, best: start },
    known,
    hasMoved,
  );
  const own = isAtTop ? (memory as Memory) : { memories: { [strategy.name]: memory } };
  const form = isDecoded && best.isValid && { form: { cost: best.cost, state: landscape.write(best.state) } };
  const broken = !best.isValid && best.broken.length > 0 && { broken: best.broken };
  return { ...findings, notes: { moves, values, ...own, ...form, ...broken } };
}

export function mergeNotes(saved: Notes, found: Notes): Notes {
  const known = notesUnder(found.values, saved);
  const values = found.values ?? known.values;
  const form = !found.form || (known.form && known.form.cost < found.form.cost) ? known.form : found.form;
  const broken = found.broken ?? known.broken;
  const memories = { ...known.memories };
  for (const strategy of STRATEGIES) {
    const [old, added] = [memories[strategy.name], found.memories?.[strategy.name]];
    if (added === undefined) continue;
    memories[strategy.name] = old !== undefined && strategy.merge ? strategy.merge(old, added) : added;
  }
  return {
    moves: addedByKey(known.moves, found.moves),
    ...mergeMemories(known, found),
    ...(Object.keys(memories).length > 0 && { memories }),
    ...(values !== undefined && { values }),
    ...(form && { form }),
    ...(broken && { broken }),
  };
}

/** A row for each move. */
export function movesIn({ moves = {} }: Notes): Record<string, string | number>[] {
  return Object.entries(moves).map(([move, tally]) => {
    return { move, ...tally, gain: rounded(tally.gain), seconds: rounded(tally.seconds) };
  });
}

export function brokenIn({ broken }: Notes): string | undefined {
  const names = [...new Set(broken)].map((name) => `"${name}"`);
  if (names.length === 0) return undefined;
  return names.length === 1
    ? `the rule ${names[0]} stays broken`
    : `the rules ${names.join(', ')} stay broken`;
}
