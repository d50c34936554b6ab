import { UserError } from '../base/errors.js';
import { listed, quote } from '../base/text/format.js';
import { isSpecialist, type Solver } from '../model/solver.js';
import type { Task } from '../model/task.js';
import { firstWith } from '../report/edits.js';
import { checkPins, parseValues, type PinnedSolver, pinnedValuesOf } from '../schedule/pins.js';
import type { Selection } from '../store/inputs/selection.js';
import { readVersions, sourcesOf, type VersionEntry } from '../store/records/versions.js';

/** A solver's name, which may be left out, its version and its values. */
const VERSIONED = /^([^@=]*)@([^:, ]*)(?:[:, ](.*))?$/s;

export interface Side extends PinnedSolver {
  label: string;
  /** The `TaskCode.version` that runs it, if that is not the present one. */
  earlier?: string;
}

/** A side that has been checked as far as it can be before its version is built. */
interface NamedSide {
  name: string;
  load(): Promise<Side>;
}

function namedIn(text: string, { solvers }: Task): Solver | undefined {
  return solvers.find(({ name }) => text.startsWith(name) && /^([:, ]|$)/.test(text.slice(name.length)));
}

function solverOf(text: string, task: Task): PinnedSolver {
  const { solvers } = task;
  const named = namedIn(text, task);
  const rest = named ? text.slice(named.name.length + 1) : text;
  const set = rest === '' ? {} : parseValues(rest);
  if (!named && !set) checkPins([task], { solvers: [text] });
  if (!set) throw new UserError(`write a solver's values as in NAME:heat=3,order=near, not ${quote(text)}`);
  checkPins([task], { solvers: named && [named.name], set });
  const takesAll = (solver: Solver): boolean =>
    Object.keys(pinnedValuesOf(solver, { set })).length === Object.keys(set).length;
  const fitting = named ? [named] : solvers.filter((one) => !isSpecialist(one) && takesAll(one));
  if (fitting.length !== 1)
    throw new UserError(`name the solver of ${quote(text)}, as in ${solvers[0].name}:${text}`);
  return { solver: fitting[0], pinned: pinnedValuesOf(fitting[0], { set }) };
}

function presentSide(text: string, task: Task, label = text): NamedSide {
  const side = { ...solverOf(text, task), label };
  return { name: side.solver.name, load: () => Promise.resolve(side) };
}

/** The solvers that an entry has in another version than the present one. */
function editedSince({ solvers }: VersionEntry, { code }: Task): string[] {
  const present = Object.entries(code?.solvers ?? {});
  return present.flatMap(([name, version]) => ((solvers[name] ?? version) === version ? [] : [name]));
}

/** `solver` is empty if any will do. */
function entryFor(archive: VersionEntry[], task: Task, solver: string, wanted: string): VersionEntry {
  const isPrevious = (one: VersionEntry): boolean =>
    editedSince(one, task).some((name) => solver === '' || name === solver);
  const entry = archive.findLast((one) =>
    wanted === 'previous' ? isPrevious(one) : `${one.number}` === wanted,
  );
  if (entry) return entry;
  if (wanted === 'previous' || archive.length === 0)
    throw new UserError(
      `${solver || task.name} has no earlier version that has run: name two solvers or settings`,
    );
  const numbers = archive.map(({ number }) => number).sort((one, other) => other - one);
  throw new UserError(`${task.name} has no version ${quote(wanted)}; it has ${listed(numbers.map(String))}`);
}

/** `other` is the other side's text. */
function sideOf(text: string, other: string, task: Task, { root, registry }: Selection): NamedSide {
  const parts = namedIn(text, task) ? null : VERSIONED.exec(text);
  if (!parts) return presentSide(text, task);
  const [, given, wanted, values = ''] = parts;
  const archive = readVersions(root, task.name);
  const hinted = given || (namedIn(other.replace(/@.*/s, ''), task)?.name ?? '');
  if (wanted === 'previous' && given) checkPins([task], { solvers: [given] });
  const entry = entryFor(archive, task, hinted, wanted);
  const all = Object.keys(entry.solvers);
  const isMeant = (name: string): boolean =>
    !task.solvers.some((one) => one.name === name && isSpecialist(one));
  const meant = all.filter(isMeant);
  const names = hinted ? [hinted] : meant.length === 1 ? meant : editedSince(entry, task).filter(isMeant);
  if (names.length !== 1) throw new UserError(`name the solver, as in ${names.at(0) ?? all[0]}@${wanted}`);
  const [name] = names;
  if (!all.includes(name))
    throw new UserError(`version ${entry.number} has no solver ${quote(name)}; it has ${listed(all)}`);

  const number = wanted === 'previous' ? firstWith(archive, name, entry.solvers[name])?.number : wanted;
  const rest = values && `:${values}`;
  const label = `${name}@${number}${rest}`;
  if (entry.version === task.code?.version) return presentSide(name + rest, task, label);
  const load = async (): Promise<Side> => {
    const earlier = await registry.loadAnother(task.name, sourcesOf(root, task.name, entry));
    return { ...solverOf(name + rest, earlier), label, earlier: earlier.code?.version };
  };
  return { name, load };
}

/**
 * Checks the sides, and gives the function that loads them. With none, or only a solver, the version before meets
 * the present one. So does a version that is given alone.
 */
export function sidesOf(
  [given = '', other]: readonly [string?, string?],
  task: Task,
  selection: Selection,
): () => Promise<Side[]> {
  const parts = VERSIONED.exec(given);
  if (other === undefined && !parts && given.includes('='))
    throw new UserError(`name something to compare ${quote(given)} with`);
  const first = sideOf(
    other !== undefined || parts ? given : `${given}@previous`,
    other ?? '',
    task,
    selection,
  );
  const second = sideOf(
    other ?? first.name + (parts?.[3] ? `:${parts[3]}` : ''),
    first.name,
    task,
    selection,
  );
  return async () => [await first.load(), await second.load()];
}
