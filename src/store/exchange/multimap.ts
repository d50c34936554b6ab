/** Lists of values by key. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the rule overlooks the base class
export class Multimap<Value> extends Map<string, Value[]> {
  add(key: string, value: Value): void {
    if (this.has(key)) this.get(key)?.push(value);
    else this.set(key, [value]);
  }
}
