import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, Page } from '@playwright/test';
import { type Backend, FAILURES } from './backend.js';
import type { Random } from './random.js';
import { type Burst, CALLS, type Exit, logBurst, openTab, showOnce } from './tabs.js';

const PROGRESS_EVENTS = 5000;
const MAX_TABS = 4;
const BURST_LIMITS = [5, 50, 200, 200, 1000];
const WAITS_MS = [0, 0, 0, 20, 100, 400];
const EXITS: (Exit | undefined)[] = [undefined, undefined, undefined, 'reload', 'navigate', 'close'];

/** The queue holds 10,000 events and discards past that by design, so logging waits well short of it. */
const MAX_BACKLOG = 6000;

/** Longer than the longest back-off and a request's time-out together. */
const STALL_MS = 60_000;

const MAX_LAST_VISITS = 3;
const LAST_VISIT_MS = 12_000;

export interface Storm {
  bursts: Burst[];
  /** How often each exit and failure happened. */
  happenings: Map<string, number>;
  /** Whether it gave up waiting for events to arrive. */
  hasStalled: boolean;
}

/** Logs `total` events from tabs that come and go, while the backend fails and recovers. */
export async function runStorm(
  context: BrowserContext,
  url: string,
  backend: Backend,
  random: Random,
  total: number,
): Promise<Storm> {
  const storm: Storm = { bursts: [], happenings: new Map(), hasStalled: false };
  const note = (what: string): unknown => storm.happenings.set(what, (storm.happenings.get(what) ?? 0) + 1);
  let tabs: Page[] = [];
  let logged = 0;
  let arrived = 0;
  let isFailing = false;
  let burstsUntilChange = 0;

  /** Counted from the oldest missing event, since later ones that left at an exit are still queued, unacknowledged. */
  function isBacklogOver(limit: number): boolean {
    if (logged - arrived <= limit) return false;
    const ids = new Set(backend.gateway.events().map(({ contentId }) => contentId));
    while (ids.has(`n${arrived}`)) arrived++;
    return logged - arrived > limit;
  }

  /** Says whether the backlog fell to `limit` in time. Nothing calls `flush`: recovery has to come by itself. */
  async function waitForBacklog(limit: number, timeoutMs: number): Promise<boolean> {
    if (!isBacklogOver(limit)) return true;
    await backend.recover();
    const deadline = Date.now() + timeoutMs;
    while (isBacklogOver(limit) && Date.now() < deadline) await sleep(250);
    return !isBacklogOver(limit);
  }

  async function changeWeather(): Promise<void> {
    isFailing = !isFailing;
    burstsUntilChange = isFailing ? random.between(2, 10) : random.between(4, 16);
    if (!isFailing) return backend.recover();
    const failure = random.pick(FAILURES);
    note(failure);
    return backend.fail(failure);
  }

  while (logged < total && !storm.hasStalled) {
    if (!burstsUntilChange--) await changeWeather();
    if (!tabs[0] || (tabs.length < MAX_TABS && !random.between(0, 3))) {
      tabs.push(await openTab(context, url));
      note('new tab');
    }
    const tab = random.pick(tabs);
    // The others are hidden, and go on logging in the background.
    if (random.between(0, 1)) await tab.bringToFront();
    await showOnce(tab);
    storm.hasStalled = !(await waitForBacklog(MAX_BACKLOG, STALL_MS));
    const count = Math.min(random.between(1, random.pick(BURST_LIMITS)), total - logged);
    const burst = { first: logged, count, call: random.pick(CALLS), exit: random.pick(EXITS) };
    await logBurst(tab, burst);
    storm.bursts.push(burst);
    logged += count;
    if (logged % PROGRESS_EVENTS < count)
      console.log(`${logged} logged after ${Math.round(process.uptime())} s`);
    if (burst.exit) note(burst.exit);
    tabs = tabs.filter((open) => !open.isClosed());
    await sleep(random.pick(WAITS_MS));
  }

  // What the last tabs leave behind waits for a later visit. One that starts while they close can miss their backups.
  for (const tab of tabs) await tab.close();
  await backend.recover();
  for (let visit = 0; visit < MAX_LAST_VISITS; visit++) {
    note('last visit');
    const tab = await openTab(context, url);
    if (await waitForBacklog(0, LAST_VISIT_MS)) break;
    console.log(`Event ${arrived} has not arrived after a last visit`);
    await tab.close();
  }
  return storm;
}
