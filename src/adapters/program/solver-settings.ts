import { z } from 'zod';
import type { Parameter } from '../../model/parameters.js';
import { faultInParameter } from '../check-parameters.js';
import { checkPlaceholders, COMMAND, placeholdersIn } from './placeholders.js';

const PLACEHOLDERS = ['input', 'output', 'best', 'seed', 'seconds'];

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
    checkPlaceholders(command, [...PLACEHOLDERS, ...Object.keys(parameters)], context, ['command']);
    for (const [name, parameter] of Object.entries(parameters)) {
      const path = ['parameters', name];
      refuse(path, faultInParameter(name, parameter));
      if (PLACEHOLDERS.includes(name)) refuse(path, `{${name}} is Ratchet's own, so choose another name`);
      if (!used.includes(name)) refuse(path, `the command has no {${name}} to take it`);
    }
  });

export type SolverSettings = z.infer<typeof SOLVER>;

/** The part of task.json that says how answers are found. */
export const SOLVERS_CONFIG = {
  build: COMMAND.optional(),
  solver: SOLVER.optional(),
  solvers: z.record(z.string().min(1), SOLVER).optional(),
};

export type SolversConfig = z.infer<z.ZodObject<typeof SOLVERS_CONFIG>>;
