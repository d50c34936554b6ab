const MOST_SHOWN = 6;

/** The first few items, and how many more there are. */
export function listed(items: string[], separator = ', '): string {
  const shown = items.slice(0, MOST_SHOWN).join(separator);
  return items.length > MOST_SHOWN ? `${shown} and ${items.length - MOST_SHOWN} more` : shown;
}
