import type { Picture, Point } from '../../model/picture.js';
import type { Instance, Route } from './instance.js';

/** The objects drawn for all the tests of a file. More would make a page too large to write or to open. */
const MOST_OBJECTS = 100_000;

/** Every `stride`-th entry. */
function thinned<Entry>(entries: Entry[], stride: number): Entry[] {
  return entries.filter((_, index) => index % stride === 0);
}

function routePicture({ items }: Instance, route: Route, stride: number): Picture {
  const heaviest = items.reduce((most, { weight }) => Math.max(most, weight), 2);
  const pointOf = (id: number, fate: string): Point => {
    const { x, y, weight } = items[id];
    return {
      x,
      y,
      size: Math.log(weight) / Math.log(heaviest),
      tip: `object ${id}, weight ${weight}, ${fate}`,
    };
  };
  const start = { x: 0, y: 0 };
  const taken = new Set(route);
  const stops = thinned(route, stride).map((id, index) => pointOf(id, `stop ${index * stride + 1}`));
  const inedible = thinned(
    [...items.keys()].filter((id) => !taken.has(id)),
    stride,
  ).map((id) => pointOf(id, 'inedible'));
  return {
    title: stride === 1 ? 'The route' : `The route, by one object in ${stride}`,
    x: { label: 'x' },
    y: { label: 'y' },
    isMap: true,
    layers: [
      { name: 'inedible', mark: 'crosses', tone: 'faint', points: inedible },
      {
        name: 'first to last',
        mark: 'line',
        tone: 'order',
        points: [start, ...stops.map(({ x, y }) => ({ x, y }))],
      },
      { name: 'larger is heavier', mark: 'dots', tone: 'order', points: stops },
      { name: 'start', mark: 'crosses', tone: 'accent', points: [{ ...start, size: 1, tip: 'start' }] },
    ],
  };
}

function weightPicture({ items, startWeight }: Instance, route: Route, stride: number): Picture {
  const ball: Point[] = [];
  const needs: Point[] = [];
  let weight = startWeight;
  route.forEach((id, place) => {
    if (place % stride === 0) {
      const need = 2 * items[id].weight + 1;
      ball.push({ x: place + 1, y: weight });
      needs.push({ x: place + 1, y: need, tip: `object ${id} needs ${need}; the ball has ${weight}` });
    }
    weight += items[id].weight;
  });
  return {
    title: 'Weight along the route',
    x: { label: 'stop' },
    y: { label: 'weight', isLogarithmic: true },
    layers: [
      { name: 'the ball', mark: 'line', tone: 'main', points: ball },
      { name: 'what the object needs', mark: 'dots', tone: 'accent', points: needs },
    ],
  };
}

export function draw(instance: Instance, route: Route): Picture[] {
  const stride = Math.ceil((instance.items.length * instance.testsInFile) / MOST_OBJECTS);
  return route.length === 0
    ? []
    : [routePicture(instance, route, stride), weightPicture(instance, route, stride)];
}
