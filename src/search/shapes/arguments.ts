// Task modules are not type-checked as they load, so the shapes check what they are given.

/** Enough for any answer that fits in memory, and under the limit of `Random.below`. */
const LARGEST_COUNT = 2 ** 30;

function shown(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) return isList(value) ? 'an array' : 'an object';
  return typeof value === 'string' ? `"${value}"` : String(value);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

export function refuse(what: string, expected: string, value: unknown): never {
  throw new Error(`${what} must be ${expected}, not ${shown(value)}`);
}

export function isWhole(value: unknown, min: number, max: number): value is number {
  return Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
}

export function checkWhole(what: string, value: unknown, min = 0, max = LARGEST_COUNT): number {
  if (isWhole(value, min, max)) return value;
  const range = max === LARGEST_COUNT && !isWhole(value, max, Infinity) ? 'up' : `to ${max}`;
  return refuse(what, `a whole number from ${min} ${range}`, value);
}

export function checkFunction(what: string, value: unknown): void {
  if (typeof value !== 'function') refuse(what, 'a function', value);
}

export function checkLength(what: string, value: unknown, length: number): void {
  if (!isList(value)) refuse(what, `an array of ${length} numbers`, value);
  if (value.length !== length) throw new Error(`${what} must hold ${length} numbers, not ${value.length}`);
}

export function checkName(what: string, name: string, known: readonly string[]): void {
  if (!known.includes(name)) throw new Error(`${what} cannot have "${name}": use ${known.join(', ')}`);
}

/** Of the shapes' options and deltas. All the others are functions. */
const TYPES: Partial<Record<string, string>> = {
  moves: 'array',
  count: 'number',
  canLeaveOut: 'boolean',
  end: 'number',
  isDirected: 'boolean',
};

/** Every member is optional. A misspelt one is refused, since it would be passed over in silence. */
export function checkMembers(what: string, members: unknown, names: string[]): void {
  if (typeof members !== 'object' || members === null || isList(members)) refuse(what, 'an object', members);
  for (const [name, value] of Object.entries(members)) {
    checkName(what, name, names);
    const type = TYPES[name] ?? 'function';
    if (value !== undefined && (Array.isArray(value) ? 'array' : typeof value) !== type)
      refuse(`${name} in ${what}`, type === 'array' ? 'an array' : `a ${type}`, value);
  }
}

export function checkShape(shape: string, size: unknown, options: unknown, names: string[]): void {
  checkWhole(`the size of ${shape}`, size);
  checkMembers(`the options of ${shape}`, options, names);
}

/** What a task's `deltas` gives for an answer. */
export function deltasOf<Answer, Deltas>(
  shape: string,
  options: { deltas?: (answer: Answer) => Deltas },
  answer: Answer,
  names: (keyof Deltas & string)[],
): Partial<Deltas> {
  const given = options.deltas ? options.deltas(answer) : {};
  checkMembers(`the deltas of ${shape}`, given, names);
  return given;
}

/** Checks that the lists hold items under `size`, none of them twice. Returns how many they hold. */
export function checkDistinct(what: string, lists: ArrayLike<unknown>[], size: number): number {
  const isSeen = new Uint8Array(size);
  let count = 0;
  for (const list of lists) {
    for (let place = 0; place < list.length; place++, count++) {
      const item = list[place];
      if (!isWhole(item, 0, size - 1)) refuse(`each item in ${what}`, `from 0 to ${size - 1}`, item);
      if (isSeen[item]++) throw new Error(`${what} holds item ${item} twice`);
    }
  }
  return count;
}
