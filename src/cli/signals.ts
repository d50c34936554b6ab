import { fstatSync } from 'node:fs';
import { constants } from 'node:os';
import { isatty } from 'node:tty';

/**
 * Whether the process seems to run under nohup. nohup ignores SIGHUP, but Node undoes that as it starts, so this
 * goes by other signs: the shell names nohup in `_`, or no stream is a terminal and the output is a file.
 */
function isUnderNohup(): boolean {
  // There SIGHUP says that the window is closing, and the process is ended within seconds whatever it does.
  if (process.platform === 'win32') return false;
  if (/(^|\/)nohup$/.test(process.env._ ?? '')) return true;
  return ![0, 1, 2].some(isatty) && !fstatSync(1).isFIFO() && !fstatSync(1).isSocket();
}

/** Turns the signals that would end the process into a request to stop, so that it can save first. */
export class Interruption {
  private readonly controller = new AbortController();
  private readonly ignored = isUnderNohup() ? 'SIGHUP' : undefined;

  constructor() {
    if (this.ignored) process.on(this.ignored, () => undefined);
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Starts catching signals. A caught one waits for a busy thread, so call this only once there is work to save. */
  listen(): this {
    // SIGBREAK is Ctrl-Break, which only Windows has.
    for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const) {
      if (name !== this.ignored) process.on(name, () => this.controller.abort(128 + constants.signals[name]));
    }
    return this;
  }

  /** The conventional exit code, once a signal has come. */
  exitCode(): number | undefined {
    return this.signal.reason as number | undefined;
  }
}

export function catchSignals(): Interruption {
  return new Interruption().listen();
}
