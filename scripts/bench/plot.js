import { writeFileSync } from 'node:fs';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';

/** @typedef {{ solver: string, cpu: number, points: number }} Dot */

/**
 * Points against CPU-seconds: a dot for each run, and a line through each solver's medians.
 * @param {string} path
 * @param {Dot[]} runs
 * @param {Dot[]} medians
 */
export function writePlot(path, runs, medians) {
  const channels = { x: 'cpu', y: 'points', stroke: 'solver', z: 'solver' };
  const svg = Plot.plot({
    document: parseHTML('<html></html>').document,
    width: 720,
    marginRight: 70,
    marginBottom: 40,
    style: { background: 'white', color: 'black', fontSize: '12px' },
    x: { type: 'log', label: 'CPU-seconds', grid: true, tickFormat: '~r' },
    y: { label: 'points', grid: true, nice: true },
    marks: [
      Plot.dot(runs, { ...channels, strokeOpacity: 0.5 }),
      Plot.line(medians, { ...channels, strokeWidth: 2 }),
      Plot.text(
        medians,
        Plot.selectLast({
          x: 'cpu',
          y: 'points',
          fill: 'solver',
          text: 'solver',
          textAnchor: 'start',
          dx: 8,
        }),
      ),
    ],
  });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  writeFileSync(path, `${svg.outerHTML}\n`);
}
