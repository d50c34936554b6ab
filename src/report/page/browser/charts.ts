// Runs in the page: draws a test's pictures as it comes into view, so that a thousand tests cost no more than one.
import type * as PlotLibrary from '@observablehq/plot';
import type { Axis, Layer, Picture, Point } from '../../../model/picture.js';

declare const Plot: typeof PlotLibrary;

const HEIGHT = 300;
const MOST_POWERS = 7;
const RADIUS = { least: 1.8, most: 5 };
/** The ends of the shading from first to last; both show on light and on dark. */
const ORDER_COLOURS = ['#12a5a0', '#6b6ef0', '#e0449a'];

function markOf({ mark, tone, points }: Layer): PlotLibrary.Markish {
  const colour =
    tone === 'order' ? (_: Point, index: number): number => index / points.length : `var(--${tone})`;
  const place = { x: 'x', y: 'y' };
  const crowding = Math.min(Math.sqrt(300 / points.length), 1);
  const r = ({ size = 0.1 }: Point): number =>
    crowding * (RADIUS.least + size ** 2 * (RADIUS.most - RADIUS.least));
  if (mark === 'dots') return Plot.dot(points, { ...place, r, fill: colour });
  if (mark === 'crosses') return Plot.dot(points, { ...place, r, stroke: colour, symbol: 'times' });
  const curve = mark === 'steps' ? 'step-after' : 'linear';
  const strokeDasharray = mark === 'dashes' ? '5 4' : undefined;
  return Plot.line(points, { ...place, z: null, stroke: colour, curve, strokeDasharray });
}

const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 9 });

/** A long row of zeros would not fit beside the axis. */
function tickText(value: number): string {
  const isExtreme = value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e15);
  return isExtreme ? Number(value.toPrecision(9)).toExponential() : compact.format(value);
}

/** Ticks at 0 and at powers of ten. */
function scaleWithZero(values: number[]): PlotLibrary.ScaleOptions {
  const sizes = values.filter((value) => value !== 0).map(Math.abs);
  const [least, most] = sizes.length > 0 ? [Math.min(...sizes), Math.max(...sizes)] : [1, 1];
  const [first, last] = [least, most].map((size) => Math.floor(Math.log10(size)));
  const stride = Math.ceil((last - first + 1) / MOST_POWERS);
  const powers = Array.from(
    { length: Math.floor((last - first) / stride) + 1 },
    (_, index) => 10 ** (first + index * stride),
  );
  const domain = [Math.min(...values, 0), most];
  return { type: 'symlog', constant: 10 ** (first - 1), domain, ticks: [0, ...powers] };
}

function scaleOf({ label, isLogarithmic, hasZero, names }: Axis, values: number[]): PlotLibrary.ScaleOptions {
  if (names) return { label, type: 'point', grid: true, tickFormat: (place: number) => names[place] };
  const isWhole = values.every(Number.isInteger);
  const tickFormat = (value: number): string => (isWhole && !Number.isInteger(value) ? '' : tickText(value));
  const scale = hasZero
    ? scaleWithZero(values)
    : ({ type: isLogarithmic ? 'log' : 'linear', ticks: 4 } as const);
  return { label, grid: true, inset: 8, tickFormat, ...scale };
}

/** Domains that give both axes the same scale in a frame of the given shape. */
function mapDomains(points: Point[], widthPerHeight: number): Record<'x' | 'y', number[]> {
  const extentOf = (axis: 'x' | 'y'): { middle: number; span: number } => {
    const values = Float64Array.from(points, (point) => point[axis]).sort();
    const [least, most] = [values[0], values[values.length - 1]];
    return { middle: (least + most) / 2, span: most - least };
  };
  const [x, y] = [extentOf('x'), extentOf('y')];
  const half = (Math.max(x.span / widthPerHeight, y.span) || 1) / 2;
  return {
    x: [x.middle - half * widthPerHeight, x.middle + half * widthPerHeight],
    y: [y.middle - half, y.middle + half],
  };
}

function chartOf(picture: Picture, width: number): Element {
  const { isMap, layers } = picture;
  const points = layers.flatMap((layer) => layer.points);
  const margins = { marginLeft: isMap ? 44 : 64, marginRight: 12, marginTop: 24, marginBottom: 36 };
  const frame = {
    width: width - margins.marginLeft - margins.marginRight - 16,
    height: HEIGHT - margins.marginTop - margins.marginBottom - 16,
  };
  const domains = isMap ? mapDomains(points, frame.width / frame.height) : undefined;
  const scaleAlong = (axis: 'x' | 'y'): PlotLibrary.ScaleOptions => {
    const values = points.map((point) => point[axis]);
    return { ...scaleOf(picture[axis], values), ...(domains && { domain: domains[axis] }) };
  };
  const tipped = points.filter(({ tip }) => tip);
  return Plot.plot({
    width,
    height: HEIGHT,
    ...margins,
    x: scaleAlong('x'),
    y: scaleAlong('y'),
    r: { type: 'identity' },
    color: { type: 'linear', domain: [0, 0.5, 1], range: ORDER_COLOURS },
    marks: [
      ...layers.map(markOf),
      Plot.tip(tipped, Plot.pointer({ x: 'x', y: 'y', title: 'tip', fill: 'var(--paper)' })),
    ],
  });
}

function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function keyOf({ name, mark, tone }: Layer): HTMLElement {
  const key = element('span', `key ${mark}`, name);
  key.style.setProperty('--key', `var(--${tone})`);
  return key;
}

function figureOf({ title, layers }: Picture): HTMLElement {
  const keys = layers.filter(({ points }) => points.length > 0).map(keyOf);
  return element('figure', '', element('figcaption', '', element('h3', '', title), ...keys));
}

function draw(holder: Element): void {
  const pictures = JSON.parse(holder.textContent) as Picture[];
  const figures = pictures.map(figureOf);
  holder.replaceChildren(...figures);
  figures.forEach((figure, index) => figure.append(chartOf(pictures[index], figure.clientWidth)));
}

const observer = new IntersectionObserver(
  (sightings) => {
    for (const { target } of sightings.filter(({ isIntersecting }) => isIntersecting)) {
      observer.unobserve(target);
      draw(target);
    }
  },
  { rootMargin: '600px' },
);
document.documentElement.style.setProperty('--order', `linear-gradient(90deg, ${ORDER_COLOURS.join()})`);
for (const holder of document.querySelectorAll('.pictures')) observer.observe(holder);
