const LONGEST_QUOTE = 30;
const MOST_LISTED = 6;

/** Makes control characters visible, so that a user's text cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

export function quote(text: string): string {
  return `"${printable(text.slice(0, LONGEST_QUOTE))}${text.length > LONGEST_QUOTE ? '...' : ''}"`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Whole numbers as they are, and others to two decimals, or to four digits if they are below 1. */
export function formatNumber(value: number | string): string {
  if (typeof value === 'string' || Number.isInteger(value)) return String(value);
  const [fixed, short] = [value.toFixed(2), Number(value.toPrecision(4))];
  return Math.abs(value) >= 1 || Number(fixed) === short ? fixed : String(short);
}

/** The first few items, and how many more there are. */
export function listed(items: string[], separator = ', '): string {
  const shown = items.slice(0, MOST_LISTED).join(separator);
  return items.length > MOST_LISTED ? `${shown} and ${items.length - MOST_LISTED} more` : shown;
}
