import { type Notes, pausedLanes } from './notes.js';

/** Notes from an older release lack some figures, which count as 0. */
function rounded(value = 0): number {
  return Number(value.toPrecision(3));
}

/** A row for each move. */
export function movesIn({ moves }: Notes): Record<string, string | number>[] {
  return Object.entries(moves).map(([move, tally]) => {
    return { move, ...tally, gain: rounded(tally.gain), seconds: rounded(tally.seconds) };
  });
}

/** The temperatures that the search has fitted, and its counts of coolings, for the report. */
export function fittedIn(notes: Notes): Record<string, number> {
  const { latest, counts } = notes;
  if (!latest) return {};
  return {
    hot: rounded(latest.hot),
    cold: rounded(latest.cold),
    restarts: latest.count,
    restarted: counts.restart,
    reheated: counts.reheat,
    paused: pausedLanes(notes).length,
  };
}
