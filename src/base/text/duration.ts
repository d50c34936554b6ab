const UNITS = [
  { suffix: 'd', seconds: 86_400 },
  { suffix: 'h', seconds: 3600 },
  { suffix: 'm', seconds: 60 },
  { suffix: 's', seconds: 1 },
  { suffix: 'ms', seconds: 0.001 },
];
const DURATION = new RegExp(
  `^${UNITS.map(({ suffix }) => `(?:(\\d+(?:\\.\\d+)?)${suffix} ?)?`).join('')}$`,
  'i',
);

/** Seconds in a text like `90s`, `1.5h` or `1h30m`; undefined for anything that could be misread, or for zero. */
export function parseDuration(text: string): number | undefined {
  const amounts: (string | undefined)[] = DURATION.exec(text)?.slice(1) ?? [];
  const total = amounts.reduce((sum, amount, unit) => sum + Number(amount ?? 0) * UNITS[unit].seconds, 0);
  return total > 0 && Number.isFinite(total) ? total : undefined;
}

/** The two leading units: `4.2s`, `3m05s`, `7h59m`. */
export function formatDuration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)}s`;
  const whole = Math.round(seconds);
  const pair = (count: number, large: string, small: string): string =>
    `${Math.floor(count / 60)}${large}${String(count % 60).padStart(2, '0')}${small}`;
  if (whole < 60) return `${whole}s`;
  return whole < 3600 ? pair(whole, 'm', 's') : pair(Math.floor(whole / 60), 'h', 'm');
}

/** How long ago an ISO time was, in one unit: `40s ago`, `7h ago`. */
export function formatAge(time: string): string {
  const seconds = Math.max((Date.now() - Date.parse(time)) / 1000, 0);
  const unit = UNITS.find((one) => one.suffix === 's' || seconds >= 2 * one.seconds) ?? UNITS[0];
  return `${Math.round(seconds / unit.seconds)}${unit.suffix} ago`;
}

/** An ISO time on the local clock: `2026-12-20 07:05`. */
export function formatMoment(time: string): string {
  // Swedish is the locale that writes dates as ISO 8601 does.
  return new Date(time).toLocaleString('sv-SE').slice(0, 16);
}
