import { canWeightsBind, type Instance, type Route } from '../instance.js';

/** Up to this size, breeding whole routes under the weight rule does as well as searching their parts in turn. */
const LARGEST_SMALL = 800;
/** More routes in the notes let more threads add up their gains, and take longer to store and to cross. */
const KEPT_ROUTES = { least: 4, most: 12, objects: 120_000 };

/** Where the weights never bind, a route is one free stretch, which the large search handles best at any size. */
export function usesLargeSearch(instance: Instance): boolean {
  return instance.edible.length > LARGEST_SMALL || !canWeightsBind(instance);
}

/** As many as a large test's notes keep, of routes that come newest first. */
export function latestRoutes({ edible }: Instance, routes: Route[]): Route[] {
  const { least, most, objects } = KEPT_ROUTES;
  return routes.slice(0, Math.min(Math.max(objects / edible.length, least), most));
}
