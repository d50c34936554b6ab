import { type Cooling, temperatureIn } from '../../anneal.js';

/** A temperature at which no move goes uphill. */
export const FROZEN = 1e-300;

/** Part of a cooling: a geometric fall in temperature, and the share of the time that it takes. */
export interface Stage extends Cooling {
  share: number;
  /** Its number in the profile, if the stage covers exactly one band of temperatures. */
  band?: number;
}

/** Stages from hot to cold, whose shares add up to 1. */
export type Schedule = Stage[];

/** Scales the stages' shares to add up to 1. */
export function scheduleOf(stages: Stage[]): Schedule {
  const total = stages.reduce((sum, { share }) => sum + share, 0);
  return stages.map((stage) => ({ ...stage, share: stage.share / total }));
}

/** What is left of a schedule after a share of its time. The last stage is always kept. */
export function restOf(schedule: Schedule, progress: number): Schedule {
  let index = 0;
  let into = progress;
  while (index < schedule.length - 1 && into >= schedule[index].share) into -= schedule[index++].share;
  const [stage, ...later] = schedule.slice(index);
  const hot = temperatureIn(stage, Math.min(into / stage.share, 1));
  return scheduleOf([{ ...stage, hot, share: later.length > 0 ? stage.share - into : 1 }, ...later]);
}
