import { fstatSync } from 'node:fs';
import { constants } from 'node:os';
import { isatty } from 'node:tty';

export interface Interruption {
  signal: AbortSignal;
  /** The conventional exit code, once a signal has come. */
  exitCode(): number | undefined;
}

/**
 * nohup works by ignoring SIGHUP, which Node undoes as it starts, so it must be told by its traces: the shell
 * names it in `_`, and it leaves no stream on a terminal and the output in a file.
 */
function isUnderNohup(): boolean {
  if (/(^|\/)nohup$/.test(process.env._ ?? '')) return true;
  return ![0, 1, 2].some(isatty) && !fstatSync(1).isFIFO() && !fstatSync(1).isSocket();
}

/** Turns the signals that would end the process into a request to stop, so that it can save first. */
export function catchSignals(): Interruption {
  const controller = new AbortController();
  const ignored = isUnderNohup() ? 'SIGHUP' : undefined;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      if (name !== ignored) controller.abort(128 + constants.signals[name]);
    });
  }
  return { signal: controller.signal, exitCode: () => controller.signal.reason as number | undefined };
}
