import { legsFor, SECTION_ITEMS } from '../layout.js';
import { checkCounts, printTable, whole } from '../report.js';
import { TRACKER_PATH } from '../site.js';
import { findMark, mark, type TraceEvent, trace } from '../trace.js';
import { scrollFeed, type Visit, withVisit } from '../visit.js';
import type { Bench } from './measure.js';

const SLOWDOWN = 4;
const LONG_TASK_MS = 50;
const ITEMS = 2000;

interface Task {
  ms: number;
  /** The part spent in the tracker's script, with any layout that it forced. */
  trackerMs: number;
}

/** Microtasks name no script, but the page has none of its own. */
const isTrackers = ({ name, args }: TraceEvent): boolean =>
  name === 'RunMicrotasks' ||
  (/^(FunctionCall|EvaluateScript)$/.test(name) && !!args.data?.url?.endsWith(TRACKER_PATH));

/** On the main thread's own clock, so that other work on the machine does not lengthen them. */
function tasksIn(events: TraceEvent[]): Task[] {
  const main = findMark(events);
  const tasks: Task[] = [];
  let countedUntil = 0;
  for (const event of events) {
    const { name, pid, tid, tts = 0, tdur = 0 } = event;
    if (pid !== main.pid || tid !== main.tid) continue;
    if (name === 'RunTask') tasks.push({ ms: tdur / 1000, trackerMs: 0 });
    const task = tasks.at(-1);
    if (!task || !isTrackers(event) || tts + tdur <= countedUntil) continue;
    task.trackerMs += (tts + tdur - Math.max(tts, countedUntil)) / 1000;
    countedUntil = tts + tdur;
  }
  return tasks;
}

/** The tracker's part is long by itself, or is what makes the task long. */
const isTrackersFault = ({ ms, trackerMs }: Task): boolean =>
  trackerMs > LONG_TASK_MS || (ms > LONG_TASK_MS && ms - trackerMs <= LONG_TASK_MS);

async function measureVisit(visit: Visit, itemsAtLoad: number): Promise<Record<string, string | number>> {
  await visit.cdp.send('Emulation.setCPUThrottlingRate', { rate: SLOWDOWN });
  const [events, tally] = await trace(visit, async () => {
    await visit.load();
    await mark(visit);
    return scrollFeed(visit, ITEMS, legsFor(ITEMS));
  });
  const tasks = tasksIn(events);
  return {
    Tracker: visit.contender.label,
    'Items at load': whole(itemsAtLoad),
    'Long tasks': tasks.filter(({ ms }) => ms > LONG_TASK_MS).length,
    'From the tracker': tasks.filter(isTrackersFault).length,
    'Its most in one task, ms': whole(tasks.reduce((most, task) => Math.max(most, task.trackerMs), 0)),
    Impressions: checkCounts(visit.contender, [tally]),
  };
}

export async function measureLongTasks({ browser, contenders, feedScript }: Bench): Promise<void> {
  const rows = [];
  for (const itemsAtLoad of [2 * SECTION_ITEMS, ITEMS]) {
    for (const contender of contenders.filter(({ name, isSeenkit }) => isSeenkit || name === 'none')) {
      const setup = { script: feedScript, itemsAtLoad };
      rows.push(await withVisit(browser, contender, setup, (visit) => measureVisit(visit, itemsAtLoad)));
    }
  }
  printTable(
    `Tasks over ${LONG_TASK_MS} ms at ${SLOWDOWN}x slowdown, in loading and scrolling ${whole(ITEMS)} items`,
    rows,
  );
}
