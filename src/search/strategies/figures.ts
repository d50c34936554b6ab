/** Adds figures of the same name. */
export function added<Figures extends object>(one: Figures | undefined, other?: Figures): Figures {
  const sums = new Map<string, number>(Object.entries(one ?? {}));
  for (const [name, figure] of Object.entries(other ?? {}))
    sums.set(name, (sums.get(name) ?? 0) + (figure as number));
  return Object.fromEntries(sums) as Figures;
}

export function addedByKey<Figures extends object>(
  one: Record<string, Figures> = {},
  other: Record<string, Figures> = {},
): Record<string, Figures> {
  const sums = new Map(Object.entries(one));
  for (const [key, figures] of Object.entries(other)) sums.set(key, added(sums.get(key), figures));
  return Object.fromEntries(sums);
}

/** For a report. Notes from an older release lack some figures, which count as 0. */
export function rounded(value = 0): number {
  return Number(value.toPrecision(3));
}
