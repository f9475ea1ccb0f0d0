import { setTimeout as sleep } from 'node:timers/promises';
import { logFailure } from './errors.js';
import { MINUTE_MS } from './time.js';

export type Stop = () => Promise<void>;

const FIRST_RETRY_MS = 1000;

/** Runs a task now and after each pause. A failure is logged and retried with back-off. */
export function repeat(name: string, pauseMs: number, task: (signal: AbortSignal) => Promise<void>): Stop {
  const controller = new AbortController();
  const { signal } = controller;

  async function loop(): Promise<void> {
    let failures = 0;
    while (!signal.aborted) {
      try {
        await task(signal);
        failures = 0;
      } catch (error) {
        if (!signal.aborted) logFailure(name, error);
        failures++;
      }
      const waitMs = failures ? Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), MINUTE_MS) : pauseMs;
      await sleep(waitMs, undefined, { signal }).catch(() => {});
    }
  }

  const finished = loop();
  return () => {
    controller.abort();
    return finished;
  };
}
