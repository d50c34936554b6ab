export type Value = number | string | boolean;

/** The numbers between two ends, both included. */
export interface Range {
  from: number;
  to: number;
  /** Ratios matter, not differences: 1 to 10 gets as many trials as 10 to 100. */
  log?: boolean;
  integer?: boolean;
}

/** A range, or a list of choices. */
export type Parameter = Range | readonly Value[];

/** By name. */
export type Parameters = Record<string, Parameter>;

/** A value for each parameter, by name. */
export type Values = Record<string, Value>;

/** Values are rounded to about this many steps in a range: enough to tune by, and short enough to read. */
const STEPS_IN_RANGE = 1000;

export function isRange(parameter: Parameter): parameter is Range {
  return !Array.isArray(parameter);
}

export function allows(parameter: Parameter, value: unknown): boolean {
  if (!isRange(parameter)) return parameter.includes(value as Value);
  const { from, to, integer } = parameter;
  return typeof value === 'number' && value >= from && value <= to && (!integer || Number.isInteger(value));
}

/** The ends on the scale that is sampled evenly. A whole number stands for all that rounds to it. */
function endsOf({ from, to, log, integer }: Range): number[] {
  const ends = integer ? [from - 0.5, to + 0.5] : [from, to];
  return log ? ends.map(Math.log) : ends;
}

/** Where a value lies in its range, from 0 to 1. */
export function positionOf(range: Range, value: number): number {
  const [low, high] = endsOf(range);
  return high === low ? 0.5 : ((range.log ? Math.log(value) : value) - low) / (high - low);
}

/** The value at a position from 0 to 1. */
export function valueAt(range: Range, position: number): number {
  const [low, high] = endsOf(range);
  const scaled = low + position * (high - low);
  const exact = range.log ? Math.exp(scaled) : scaled;
  const step = ((range.log ? exact : 1) * (high - low)) / STEPS_IN_RANGE;
  const decimals = range.integer ? 0 : Math.min(Math.max(-Math.floor(Math.log10(step)), 0), 100);
  return Math.min(Math.max(Number(exact.toFixed(decimals)), range.from), range.to) + 0;
}

/** What is used before anything is known: the middle of each range, and each first choice. */
export function defaultsOf(parameters: Parameters): Values {
  return Object.fromEntries(
    Object.entries(parameters).map(([name, one]) => [name, isRange(one) ? valueAt(one, 0.5) : one[0]]),
  );
}

/** To follow "it takes". */
export function describeParameter(parameter: Parameter): string {
  if (!isRange(parameter)) return `one of ${parameter.join(', ')}`;
  return `a ${parameter.integer ? 'whole ' : ''}number from ${parameter.from} to ${parameter.to}`;
}

/** As in `heat=3,order=near`. */
export function formatValues(values: Values): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}=${String(value)}`)
    .join(',');
}
