/** Works through items in order, up to `width` of them at once. */
export async function inParallel<Item>(
  items: Item[],
  width: number,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const remaining = items.values();
  const workOnRemaining = async (): Promise<void> => {
    for (const item of remaining) await work(item);
  };
  await Promise.all(Array.from({ length: width }, workOnRemaining));
}
