import { constants } from 'node:os';

export interface Interruption {
  signal: AbortSignal;
  /** The conventional exit code, once a signal has come. */
  exitCode(): number | undefined;
}

/** Turns the signals that would end the process into a request to stop, so that it can save first. */
export function catchSignals(): Interruption {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      controller.abort(128 + constants.signals[name]);
    });
  }
  return { signal: controller.signal, exitCode: () => controller.signal.reason as number | undefined };
}
