/** Caches what `build` makes for each instance, since the slices of a test mostly come back to the same few threads. */
export function perInstance<Instance extends object, Built>(
  build: (instance: Instance) => Built,
): (instance: Instance) => Built {
  const known = new WeakMap<Instance, Built>();
  return (instance) => {
    if (!known.has(instance)) known.set(instance, build(instance));
    return known.get(instance) as Built;
  };
}
