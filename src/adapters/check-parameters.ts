const NAME = /^[A-Za-z][\w-]*$/;
const RANGE_KEYS = ['from', 'to', 'log', 'integer'];
const FORM = 'expected a range like { "from": 1, "to": 100 }, or a list of choices';

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function faultInChoices(choices: unknown[]): string | undefined {
  const isValue = (one: unknown): boolean =>
    typeof one === 'string' || typeof one === 'boolean' || Number.isFinite(one);
  if (choices.length === 0) return 'there must be a choice at least';
  if (!choices.every(isValue)) return 'a choice is a text, a number, true or false';
  return new Set(choices.map(String)).size < choices.length ? 'a choice comes twice' : undefined;
}

function faultInRange(range: Record<string, unknown>): string | undefined {
  const { from, to, log = false, integer = false } = range;
  const unknown = Object.keys(range).find((key) => !RANGE_KEYS.includes(key));
  if (unknown !== undefined) return `a range has ${RANGE_KEYS.join(', ')}, but no "${unknown}"`;
  if (typeof from !== 'number' || typeof to !== 'number' || !Number.isFinite(to - from)) return FORM;
  if (typeof log !== 'boolean' || typeof integer !== 'boolean') return 'log and integer are true or false';
  if (from > to) return `"from" must not be above "to", but ${from} is above ${to}`;
  if (log && from <= 0) return `a logarithmic range must start above 0, not at ${from}`;
  if (integer && ![from, to].every(Number.isSafeInteger)) return 'the ends of an integer range must be whole';
  return undefined;
}

/** Undefined if the declaration is sound. */
export function faultInParameter(name: string, parameter: unknown): string | undefined {
  if (!NAME.test(name)) return "a parameter's name is a letter, followed by letters, digits, _ and -";
  if (Array.isArray(parameter)) return faultInChoices(parameter);
  return isRecord(parameter) ? faultInRange(parameter) : FORM;
}

/** For a module, which is not type-checked as it loads. `owner` names what declares them. */
export function checkParameters(owner: string, parameters: unknown = {}): void {
  if (!isRecord(parameters)) throw new Error(`the parameters of ${owner} must be an object, by name`);
  for (const [name, parameter] of Object.entries(parameters)) {
    const fault = faultInParameter(name, parameter);
    if (fault) throw new Error(`the parameter "${name}" of ${owner}: ${fault}`);
  }
}
