import { canWeightsBind, type Instance, type Route } from '../instance.js';

/** Up to these sizes, breeding whole routes under the weight rule does as well as searching their parts in turn. */
export const LARGEST_SMALL = { withWeights: 800, withoutWeights: 200 };
/** More routes in the notes let more threads add up their gains, and take longer to store and to cross. */
const KEPT_ROUTES = { least: 4, most: 12, objects: 120_000 };

export function isLarge(instance: Instance): boolean {
  const { withWeights, withoutWeights } = LARGEST_SMALL;
  return instance.edible.length > (canWeightsBind(instance) ? withWeights : withoutWeights);
}

/** As many as a large test's notes keep, of routes that come newest first. */
export function latestRoutes({ edible }: Instance, routes: Route[]): Route[] {
  const { least, most, objects } = KEPT_ROUTES;
  return routes.slice(0, Math.min(Math.max(objects / edible.length, least), most));
}
