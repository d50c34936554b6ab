import { formatDuration } from '../../base/text/duration.js';
import { formatNumber } from '../../base/text/format.js';
import type { Picture } from '../../model/picture.js';
import type { TestRecord } from '../../model/record.js';
import type { Goal } from '../../model/scoring.js';

/** A logarithmic axis has no zero. */
const EARLIEST_SECONDS = 0.01;

/**
 * How far each answer was behind today's best, over the search time of all runs; nothing if there has been no search.
 * The scale is logarithmic, or the first answer would flatten the late gains.
 */
export function convergenceOf({ history, seconds, steps }: TestRecord, goal: Goal | undefined): Picture[] {
  const sign = goal === 'maximize' ? -1 : 1;
  const best = Number(history.at(-1)?.objective);
  const points = history.map((milestone) => ({
    x: Math.max(milestone.seconds, EARLIEST_SECONDS),
    y: sign * (Number(milestone.objective) - best),
    tip: [
      formatNumber(milestone.objective),
      `after ${formatDuration(milestone.seconds)}`,
      milestone.isInherited ? 'found in outputs/' : `in run ${milestone.run}`,
    ].join(', '),
  }));
  const last = points.at(-1);
  if (!last || (steps === 0 && points.length === 1)) return [];
  const line = [...points, { ...last, x: Math.max(seconds, last.x) }].map(({ x, y }) => ({ x, y }));
  return [
    {
      title: 'Convergence',
      x: { label: 'seconds of search', isLogarithmic: true },
      y: { label: `behind ${formatNumber(best)}`, isLogarithmic: true, hasZero: true },
      layers: [
        { name: 'best so far', mark: 'steps', tone: 'main', points: line },
        { name: 'improvements', mark: 'dots', tone: 'main', points },
      ],
    },
  ];
}
