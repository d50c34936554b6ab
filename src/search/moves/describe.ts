import { type Notes, pausedLanes } from './notes.js';

function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

/** A row for each move. */
export function movesIn({ moves }: Notes): Record<string, string | number>[] {
  // Notes from an older release have only the counts.
  return Object.entries(moves).map(([move, { tried, accepted, improved, gain = 0, seconds = 0 }]) => {
    return { move, tried, accepted, improved, gain: rounded(gain), seconds: rounded(seconds) };
  });
}

/** What the search has settled on, and how far it has come. */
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
