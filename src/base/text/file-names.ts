/** Names with the same folded form are one file on macOS, and on Windows too if they differ only in case. */
export function foldName(name: string): string {
  return name.normalize().toLowerCase();
}

/** Gives a function that finds the items with a name: those spelt just so, or else in any case and Unicode form. */
export function finderByName<Item>(items: Item[], nameOf: (item: Item) => string): (name: string) => Item[] {
  const groups = Map.groupBy(items, (item) => foldName(nameOf(item)));
  return (name) => {
    const alike = groups.get(foldName(name)) ?? [];
    const exact = alike.filter((item) => nameOf(item).normalize() === name.normalize());
    return exact.length > 0 ? exact : alike;
  };
}

/** Why Windows cannot have a file of this name; undefined if it can. */
export function whyNotOnWindows(name: string): string | undefined {
  const sign = /[<>:"/\\|?*\p{Cc}]/u.exec(name)?.[0];
  if (sign) return `Windows allows no ${sign} in a name`;
  if (/[. ]$/.test(name)) return 'Windows allows no dot or space at the end of a name';
  const device = /^(con|prn|aux|nul|com[1-9]|lpt[1-9]) *(\.|$)/i.exec(name)?.[1];
  return device && `Windows keeps the name ${device} for a device`;
}
