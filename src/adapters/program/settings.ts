import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, reasonOf, UserError } from '../../base/errors.js';
import { decode } from '../../base/text/source.js';
import type { Parameter } from '../../model/parameters.js';
import { faultInParameter } from '../check-parameters.js';
import type { LoadedFiles, TaskFolder } from '../folder.js';
import { type Config, conflictIn, RULES, withDefaults } from './config.js';
import { checkPlaceholders, COMMAND, placeholdersIn } from './placeholders.js';

const PLACEHOLDERS = ['input', 'output', 'best', 'seed', 'seconds'];
/** A parameter may have one of these names, which then means the parameter. */
const YIELDING_PLACEHOLDERS = ['optimal', 'name'];

const SOLVER = z
  .strictObject({
    command: COMMAND,
    minSeconds: z.number().positive().default(0.5),
    graceSeconds: z.number().nonnegative().default(2),
    outputMegabytes: z.number().positive().max(256).default(64),
    inputs: z.array(z.union([z.string(), z.int().transform(String)]), 'expected a list of names').optional(),
    once: z.boolean().default(false),
    parameters: z.record(z.string(), z.custom<Parameter>()).default({}),
  })
  .superRefine(({ command, parameters }, context) => {
    const refuse = (path: string[], message: string | undefined): void => {
      if (message) context.addIssue({ code: 'custom', path, message });
    };
    const used = placeholdersIn(command);
    checkPlaceholders(
      command,
      [...PLACEHOLDERS, ...YIELDING_PLACEHOLDERS, ...Object.keys(parameters)],
      context,
      ['command'],
    );
    for (const [name, parameter] of Object.entries(parameters)) {
      const path = ['parameters', name];
      refuse(path, faultInParameter(name, parameter));
      if (PLACEHOLDERS.includes(name)) refuse(path, `{${name}} is Ratchet's own, so choose another name`);
      if (!used.includes(name)) refuse(path, `the command has no {${name}} to take it`);
    }
  });

export type SolverSettings = z.infer<typeof SOLVER> & { name: string };

/** What a task.json says. */
export interface Settings {
  /** Its commands, in order. */
  build?: string[][];
  solvers: SolverSettings[];
  /** Only where there is no task.ts. */
  config?: Config;
}

/** One command, or a list of them. */
const BUILD = z.preprocess(
  (given) => (Array.isArray(given) && Array.isArray(given[0]) ? given : [given]) as unknown[],
  z.array(COMMAND),
);

const PROGRAMS = {
  build: BUILD.optional(),
  solver: SOLVER.optional(),
  solvers: z.record(z.string().min(1), SOLVER).default({}),
};

type Written = z.infer<z.ZodObject<typeof PROGRAMS>> & Pick<Settings, 'config'>;

const ALONE = z
  .strictObject({ ...RULES, ...PROGRAMS })
  .superRefine((rules, context) => {
    const conflict = conflictIn(rules);
    if (conflict) context.addIssue({ code: 'custom', path: conflict[0].split('.'), message: conflict[1] });
  })
  .transform((written) => ({ ...written, config: withDefaults(written) }));

/** Beside a task.ts, which gives the rules, those in task.json are ignored. */
const BESIDE_MODULE = z.strictObject({
  ...Object.fromEntries(Object.keys(RULES).map((key) => [key, z.unknown().optional()])),
  ...PROGRAMS,
});

/** A task.json with none of these keys is not Ratchet's: it is data for the module. */
const PROGRAMS_KEY = /"(build|solvers?|command)"\s*:/;

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

function parseJson(path: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [reason, position] = reasonOf(error).split(' at position ') as [string, string?];
    throw position
      ? new InputError(path, lineAt(text, parseInt(position)), reason)
      : new UserError(`${path}: ${reason}`);
  }
}

/** Throws an error that names the line of the first fault. */
function readJson(path: string, text: string, schema: z.ZodType<Written>): Written {
  const result = schema.safeParse(parseJson(path, text));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const keys = [...issue.path, ...('keys' in issue ? issue.keys.slice(0, 1) : [])].map(String);
  const offset = keys.reduce((from, key) => Math.max(text.indexOf(`"${key}"`, from), from), 0);
  throw new InputError(path, lineAt(text, offset), `${keys.join('.') || 'the file'}: ${issue.message}`);
}

/** The program under the key `solver` joins the others, by the name "solver". */
export function readSettings({ path, entry }: TaskFolder, files: LoadedFiles): Settings {
  const file = join(path, 'task.json');
  const text = (files[file] ??= decode(file, readFileSync(file)).text);
  if (file !== entry && !PROGRAMS_KEY.test(text)) return { solvers: [] };
  const { build, solver, solvers, config } = readJson(file, text, file === entry ? ALONE : BESIDE_MODULE);
  const named = [...Object.entries(solver ? { solver } : {}), ...Object.entries(solvers)];
  return { build, solvers: named.map(([name, settings]) => ({ name, ...settings })), config };
}
