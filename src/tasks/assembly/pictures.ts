import type { Picture, Point } from '../../model/picture.js';
import type { Assessment } from '../../model/scoring.js';
import type { Answer } from './answer.js';
import { type Instance, rowSums } from './instance.js';

/** More make the page larger. The loads are sorted, so a sample of them draws the same curve. */
const MOST_POINTS = 400;

export function draw(instance: Instance, { matrix }: Answer, { bound }: Assessment): Picture[] {
  const { rows } = instance;
  const loads = rowSums(instance, matrix).sort().reverse();
  const limit = Number(bound ?? loads[0]);
  const count = Math.min(rows, MOST_POINTS);
  const points = Array.from({ length: count }, (_, index): Point => {
    const rank = Math.round((index * (rows - 1)) / Math.max(count - 1, 1));
    return { x: rank + 1, y: loads[rank] - limit, tip: `load ${loads[rank]}` };
  });
  const boundLine = [1, rows].map((x) => ({ x, y: 0 }));
  return [
    {
      title: 'Row loads against the bound',
      x: { label: 'rows, heaviest first' },
      y: { label: 'above the bound' },
      layers: [
        { name: `the bound, ${limit}`, mark: 'dashes', tone: 'accent', points: boundLine },
        { name: 'row loads', mark: 'dots', tone: 'main', points },
      ],
    },
  ];
}
