import type { Arguments, Argv } from 'yargs';
import { Parser } from 'yargs/helpers';
import { UserError } from '../base/errors.js';
import { quote } from '../base/text/format.js';

/** No real argument can hold this character. */
const ESCAPE = '\0';

/** What yargs knows of the current command. It passes this to middleware, though its types do not say so. */
interface Command {
  getOptions(): { array: string[]; boolean: string[]; narg: Record<string, number> };
  getGroups(): Partial<Record<string, string[]>>;
}

/** cmd.exe passes single quotes on. This takes them off a word, or off its part after `=`, as other shells do. */
export function withoutSingleQuotes(args: string[], platform: NodeJS.Platform): string[] {
  if (platform !== 'win32') return args;
  return args.map((word) => {
    const bare = word.replace(/^([^']*=)?'([^']*)'$/, '$1$2');
    // It has been split at a space. The word is not shown, since it may hold a password.
    if (/^([^']*=)?'/.test(bare))
      throw new UserError("use double quotes: cmd.exe does not take ' for a quote");
    return bare;
  });
}

/**
 * Works around yargs, which fills no positional from the words after `--`. Those that it would take for a flag or
 * for `help` are escaped, and `--` becomes a dummy flag, so that the flag before it cannot take the next word.
 */
export function escapePositionals(args: string[]): string[] {
  const end = args.indexOf('--');
  // To completion, `--` is the start of a flag that is being typed.
  if (end < 0 || args[0] === '--get-yargs-completions') return args;
  const words = args.slice(end + 1).map((word) => (/^(-.|help$)/s.test(word) ? ESCAPE + word : word));
  return [...args.slice(0, end), `--${ESCAPE}=1`, ...words];
}

export function unescaped(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unescaped);
  return typeof value === 'string' ? value.replace(ESCAPE, '') : value;
}

/** yargs reads `--json=yes` as false. */
function refuseSwitchValues(args: string[], switches: string[]): void {
  for (const word of args) {
    const [, name = '', value = ''] = /^--([^=]+)=(.*)$/s.exec(word) ?? [];
    const isSwitch = switches.some((one) => Parser.camelCase(one) === Parser.camelCase(name));
    if (isSwitch && value !== 'true' && value !== 'false')
      throw new UserError(`--${name} takes no value, not ${quote(value)}`);
  }
}

/** yargs takes each positional as a flag too, and drops the flag if it is given both. */
function refuseOverriddenFlags(args: string[], parsed: Arguments, positionals: string[]): void {
  const flags = Parser(args, { string: positionals, configuration: { 'duplicate-arguments-array': false } });
  const name = positionals.find((one) => one in flags && flags[one] !== parsed[one]);
  if (name)
    throw new UserError(`${name} is given twice: as ${quote(String(parsed[name]))}, and by --${name}`);
}

/** yargs drops a lone dash from a list, and an empty list of selectors means everything. */
function refuseDashInList(args: string[], narg: Record<string, number>): void {
  if (Parser(args, { narg })._.includes('-')) throw new UserError('- is not a selector');
}

/** Makes every argument count or be refused. `args` come from `escapePositionals`. */
export function strictParser(parser: Argv, args: string[]): Argv {
  return parser.strict().middleware((parsed: Arguments, command?: Command) => {
    if (!command) return;
    const { array: lists, boolean: switches, narg } = command.getOptions();
    Reflect.deleteProperty(parsed, ESCAPE);
    for (const [name, given] of Object.entries(parsed)) {
      // Of a repeated flag, the last counts.
      const isRepeated = Array.isArray(given) && name !== '_' && !lists.includes(name);
      parsed[name] = unescaped(isRepeated ? given.at(-1) : given);
    }
    refuseSwitchValues(args, switches);
    const positionals = command.getGroups()['Positionals:'] ?? [];
    if (positionals.some((name) => lists.includes(name))) refuseDashInList(args, narg);
    refuseOverriddenFlags(
      args,
      parsed,
      positionals.filter((name) => !lists.includes(name)),
    );
  }, true);
}
