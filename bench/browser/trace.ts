import type { Browser } from '@playwright/test';
import type { Visit } from './visit.js';

/** Times are in microseconds. `tts` and `tdur` are on the thread's own processor clock. */
export interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  tts?: number;
  tdur?: number;
  args: { data?: { url?: string; message?: string; timerId?: number; singleShot?: boolean } };
}

/** The DevTools timeline of the page and its workers while `run` runs, oldest first. */
export async function trace<Result>(
  { page }: Visit,
  run: () => Promise<Result>,
): Promise<[events: TraceEvent[], result: Result]> {
  const browser = page.context().browser() as Browser;
  await browser.startTracing(page, {
    categories: ['devtools.timeline', 'disabled-by-default-devtools.timeline', 'v8.execute'],
  });
  const result = await run();
  const events: TraceEvent[] = JSON.parse(`${await browser.stopTracing()}`).traceEvents;
  return [events.sort((a, b) => a.ts - b.ts), result];
}

/** Leaves a mark on the page's main thread, for `findMark`. */
export const mark = ({ page }: Visit): Promise<void> => page.evaluate(() => console.timeStamp('bench'));

export function findMark(events: TraceEvent[]): TraceEvent {
  const found = events.find(({ name, args }) => name === 'TimeStamp' && args.data?.message === 'bench');
  if (!found) throw new Error('The trace is incomplete');
  return found;
}
