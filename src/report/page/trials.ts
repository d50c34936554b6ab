import { formatDuration } from '../../base/text/duration.js';
import { formatNumber } from '../../base/text/format.js';
import {
  allows,
  formatValues,
  isRange,
  type Parameter,
  type Parameters,
  type Value,
} from '../../model/parameters.js';
import type { Axis, Picture, Point } from '../../model/picture.js';
import type { SolverState } from '../../model/record.js';
import type { Goal } from '../../model/scoring.js';
import { buildsOnStart, gainIn } from '../../schedule/tuning/trials.js';
import type { TestEntry } from '../../store/test-entry.js';

/** The worst trials are often so bad that they would flatten the rest, so this share is drawn at the chart's edge. */
const SHARE_AT_EDGE = 0.25;

function axisOf(label: string, parameter: Parameter): Axis {
  return isRange(parameter)
    ? { label, isLogarithmic: parameter.log }
    : { label, names: parameter.map(String) };
}

function placeOf(parameter: Parameter, value: Value): number {
  return isRange(parameter) ? Number(value) : parameter.indexOf(value);
}

function picturesOf(
  name: string,
  parameters: Parameters,
  { trials, tuned }: SolverState,
  goal?: Goal,
): Picture[] {
  const isByGain = buildsOnStart(trials, goal);
  const sign = isByGain || goal === 'maximize' ? -1 : 1;
  const results = trials.map((trial) => (isByGain ? gainIn(trial, goal) : (trial.objective ?? NaN)));
  const ranked = results.filter(Number.isFinite).sort((one, other) => sign * (one - other));
  if (ranked.length === 0) return [];
  const edge = ranked[Math.ceil((1 - SHARE_AT_EDGE) * (ranked.length - 1))];

  return Object.entries(parameters).map(([label, parameter]) => {
    const [inside, outside]: Point[][] = [[], []];
    trials.forEach((trial, index) => {
      const result = results[index];
      const isInside = sign * result <= sign * edge;
      const shown = Number.isNaN(result) ? 'no result' : formatNumber(result);
      const tip = `${shown} in ${formatDuration(trial.seconds)}, with ${formatValues(trial.parameters)}`;
      const x = placeOf(parameter, trial.parameters[label]);
      (isInside ? inside : outside).push({ x, y: isInside ? result : edge, size: 0.6, tip });
    });
    const chosen = tuned ? [ranked[0], edge].map((y) => ({ x: placeOf(parameter, tuned[label]), y })) : [];
    return {
      title: `${name}: result against ${label}`,
      x: axisOf(label, parameter),
      y: { label: isByGain ? 'gain' : 'objective' },
      layers: [
        { name: 'tuned', mark: 'dashes', tone: 'accent', points: chosen },
        { name: 'worse, or failed', mark: 'crosses', tone: 'faint', points: outside },
        { name: 'trials, first to last', mark: 'dots', tone: 'order', points: inside },
      ],
    };
  });
}

/** For each parameter of each solver, its trials' results against its value. */
export function trialPicturesOf({ task, record }: TestEntry): Picture[] {
  return task.solvers.flatMap((solver) => {
    const state = record.solvers?.find(({ name }) => name === solver.name)?.state;
    // Trials from before an edit may lack a parameter, or hold a choice that has gone.
    const fits = ([name, one]: [string, Parameter]): boolean =>
      state?.trials.every(({ parameters }) => allows(one, parameters[name])) ?? false;
    const parameters = Object.fromEntries(Object.entries(solver.parameters).filter(fits));
    return state ? picturesOf(solver.name, parameters, state, task.goal) : [];
  });
}
