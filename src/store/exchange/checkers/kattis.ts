import { InputError } from '../../../base/errors.js';
import {
  type ContestChecker,
  copyOf,
  type FileInDownload,
  goalOf,
  mentions,
  NO_NUMBER,
  type Program,
  type Sighting,
  textOf,
} from './checker.js';
import { CPP, cppProgram } from './cpp.js';

interface KattisSettings {
  type?: unknown;
  validation?: unknown;
  grading?: { objective?: unknown } | null;
  scoring?: { objective?: unknown } | null;
  validator_flags?: unknown;
  output_validator_flags?: unknown;
  output_validator_args?: unknown;
}

async function readYaml(file: FileInDownload): Promise<KattisSettings> {
  const { parseDocument } = await import('yaml');
  // Every value stays text, so that a flag like 1e-6 is passed on as it is written.
  const document = parseDocument(textOf(file), { schema: 'failsafe', uniqueKeys: false });
  const error = document.errors.at(0);
  if (error)
    throw new InputError(file.path, error.linePos?.[0].line ?? 1, error.message.split(' at line ')[0]);
  return (document.toJS() as KattisSettings | null) ?? {};
}

function wordsOf(value: unknown): string[] {
  if (Array.isArray(value)) return value.map(String);
  return typeof value === 'string' ? (value.match(/\S+/g) ?? []) : [];
}

function pythonProgram(sources: FileInDownload[]): Program {
  const main =
    sources.find(({ name }) => /^(__)?main(__)?\.py$/.test(name)) ??
    sources.find((file) => mentions([file], /\bargv\b|\bargparse\b/)) ??
    sources[0];
  return { main, files: sources, build: [], command: ['python3', `./${copyOf(main.place)}`], doubts: [] };
}

async function setUpKattis(
  own: FileInDownload[],
  root: string,
  all: FileInDownload[],
): Promise<ContestChecker | undefined> {
  const [cpp, python] = [CPP, /\.py$/].map((ending) => own.filter(({ name }) => ending.test(name)));
  if (cpp.length + python.length === 0) return undefined;
  const { main, files, build, command, doubts } =
    cpp.length > 0 ? cppProgram(cpp, all) : pythonProgram(python);

  const read = (place: RegExp): Promise<KattisSettings[]> =>
    Promise.all(
      all
        .filter((file) => file.place.startsWith(root) && place.test(file.place.slice(root.length)))
        .map(readYaml),
    );
  const problem = (await read(/^problem\.yaml$/)).at(0) ?? {};
  const groups = await read(/^data\/((sample|secret)\/(.*\/)?)?(testdata|test_group)\.yaml$/);
  const groupFlags = groups
    .map((group) => wordsOf(group.output_validator_args ?? group.output_validator_flags))
    .filter((words) => words.length > 0);
  const flags = [...wordsOf(problem.validator_flags), ...(groupFlags.at(-1) ?? [])];
  if (new Set(groupFlags.map(String)).size > 1)
    doubts.push(`its groups of tests have different flags, but all get ${flags.join(' ')}`);
  if ([problem.type, problem.validation].flatMap(wordsOf).includes('interactive'))
    doubts.push('the problem is interactive, and Ratchet runs no such task');
  if (!mentions(files, /score/i)) doubts.push(NO_NUMBER);
  const isMinimized = (problem.scoring ?? problem.grading)?.objective === 'min';
  return {
    convention: 'kattis',
    main,
    files: [...new Set([...own, ...files])],
    build,
    command: [...command, '{input}', '{answer}', '{feedback}', ...flags],
    goal: isMinimized ? { value: 'minimize', reason: 'as problem.yaml says' } : goalOf(all, true),
    doubts,
    inputsAt: /(^|\/)data\/(?!(invalid|valid)_\w+\/|bad\/)/,
  };
}

/** A validator is the folder `output_validator`, or a file or a folder in `output_validators`. */
export function kattisCheckers(all: FileInDownload[]): Sighting[] {
  const matches = all.flatMap(({ place }) => {
    const match = /^(.*\/|)output_validator(?:s\/(?!readme)[^/]+|(?=\/))/i.exec(place);
    return match ? [[match[0], match[1]] as const] : [];
  });
  return [...new Map(matches)].map(([place, root]) => {
    const own = all.filter((file) => `${file.place}/`.startsWith(`${place}/`));
    return { place, root, setUp: () => setUpKattis(own, root, all) };
  });
}
