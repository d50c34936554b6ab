import { MultiBar, type SingleBar } from 'cli-progress';
import stringWidth from 'string-width';
import { clamp } from '../base/numbers.js';
import { formatDuration } from '../base/text/duration.js';
import { isDigest } from '../report/digest.js';
import { type LiveRun, Progress } from '../report/terminal/progress.js';
import { messageLine, tell } from './output.js';

export interface Display {
  warn(message: string): void;
  close(): void;
}

const FRAME_MS = 250;
/** With many tests, the pause is this many times as long as a frame takes. */
const PAUSE_PER_FRAME = 100;
const LONGEST_FRAME_MS = 5000;
const BAR_WIDTH = 24;
const CLEAR_SCREEN_DOWN = '\x1b[J';
/** Log lines come at doubling intervals, from the first to the longest. */
const LOG_SECONDS = { first: 5, longest: 600 };

function clockOf({ driver }: LiveRun, seconds: number | undefined): string {
  return formatDuration(driver.elapsed) + (seconds === undefined ? '' : ` of ${formatDuration(seconds)}`);
}

/** cli-progress cuts a line by its characters, so one with wide characters would still wrap. */
function cut(text: string, width: number): string {
  const characters = Array.from(text);
  while (stringWidth(characters.join('')) > width) characters.pop();
  return characters.join('');
}

/** A bar for the time, and a line for each active test that the terminal has room for. */
function terminalDisplay(live: LiveRun, seconds: number | undefined): Display {
  const progress = new Progress(live);
  // `linewrap` cuts long lines without changing the terminal's modes, which a killed process would leave changed.
  const bars = new MultiBar({
    linewrap: true,
    // A warning moves every line down, changed or not.
    forceRedraw: true,
    clearOnComplete: true,
    barsize: BAR_WIDTH,
    fps: 1000 / FRAME_MS,
  });
  const clock = bars.create(
    seconds ?? 1,
    0,
    { text: '' },
    { format: seconds === undefined ? '{text}' : '[{bar}] {text}' },
  );
  const lines: SingleBar[] = [];
  let timer: NodeJS.Timeout;
  const draw = (): void => {
    const began = performance.now();
    clock.update(Math.min(live.driver.elapsed, seconds ?? 0), {
      text: `${clockOf(live, seconds)}  ${progress.summary()}`,
    });
    const width = (process.stderr.columns || 80) - 1;
    const texts = progress.testLines((process.stderr.rows || 24) - 3, width).map((text) => cut(text, width));
    for (const surplus of lines.splice(texts.length)) bars.remove(surplus);
    texts.forEach((text, index) => {
      (lines[index] ??= bars.create(1, 0, { text }, { format: '{text}' })).update({ text });
    });
    const pause = isDigest(live.workspace.selected) ? PAUSE_PER_FRAME * (performance.now() - began) : 0;
    timer = setTimeout(draw, clamp(pause, FRAME_MS, LONGEST_FRAME_MS));
  };
  draw();
  return {
    warn(message) {
      // cli-progress clears one row for a message, but a long one wraps onto more.
      bars.log(CLEAR_SCREEN_DOWN + messageLine(message));
      bars.update();
    },
    close() {
      clearTimeout(timer);
      bars.stop();
    },
  };
}

function logDisplay(live: LiveRun, seconds: number | undefined): Display {
  const progress = new Progress(live);
  let timer = setTimeout(log, LOG_SECONDS.first * 1000);
  function log(): void {
    tell(`${clockOf(live, seconds)}: ${progress.summary()}`);
    timer = setTimeout(log, Math.min(live.driver.elapsed, LOG_SECONDS.longest) * 1000);
  }
  return {
    warn: tell,
    close() {
      clearTimeout(timer);
    },
  };
}

export function showProgress(live: LiveRun, seconds: number | undefined): Display {
  const isTerminal = process.stderr.isTTY && process.env.TERM !== 'dumb';
  return (isTerminal ? terminalDisplay : logDisplay)(live, seconds);
}
