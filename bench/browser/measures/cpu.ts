import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { legsFor, SECTION_ITEMS } from '../layout.js';
import { checkCounts, median, printTable, whole } from '../report.js';
import type { Received } from '../site.js';
import { BASELINE, type Contender } from '../trackers.js';
import { scrollFeed, type Tally, type Visit, withVisit } from '../visit.js';
import type { Bench } from './measure.js';

/** The scroll takes 11 s on a page that keeps up. */
const PEER_TIME_LIMIT_MS = 40_000;

interface Sample {
  mainMs: number;
  /** With the worker and the compositor. */
  processMs: number;
  tally: Tally;
  received: Received;
}

async function sample(visit: Visit, items: number, profileDir?: string): Promise<Sample> {
  const { cdp, contender, received } = visit;
  await cdp.send('Performance.enable', { timeDomain: 'threadTicks' });
  if (profileDir) {
    await cdp.send('Profiler.enable');
    await cdp.send('Profiler.setSamplingInterval', { interval: 250 });
    await cdp.send('Profiler.start');
  }
  await visit.load();
  const tally = await scrollFeed(visit, items, legsFor(items));
  const { metrics } = await cdp.send('Performance.getMetrics');
  if (profileDir) {
    const { profile } = await cdp.send('Profiler.stop');
    await mkdir(profileDir, { recursive: true });
    await writeFile(join(profileDir, `${contender.name}-${items}.cpuprofile`), JSON.stringify(profile));
  }
  const ms = (metric: string): number =>
    1000 * (metrics.find(({ name }) => name === metric)?.value ?? Number.NaN);
  return { mainMs: ms('TaskDuration'), processMs: ms('ProcessTime'), tally, received };
}

function rowFor(contender: Contender, samples: Sample[], baseline: Sample[]): Record<string, string> {
  const mainMs = samples.map((one) => one.mainMs);
  // Each round is compared with its own baseline, so that a drift in the machine's speed cancels out.
  const ratios = mainMs.map((ms, round) => ms / (baseline[round]?.mainMs ?? Number.NaN));
  const ofDelivery = (read: (received: Received) => number): string =>
    contender.counts ? whole(median(samples.map(({ received }) => read(received)))) : '';
  return {
    Tracker: contender.label,
    'Main thread, ms': `${whole(median(mainMs))} (${whole(Math.min(...mainMs))} to ${whole(Math.max(...mainMs))})`,
    'Over the empty observer': baseline[0] ? `${median(ratios).toFixed(2)}x` : '',
    'All threads, ms': whole(median(samples.map((one) => one.processMs))),
    Impressions: checkCounts(
      contender,
      samples.map((one) => one.tally),
    ),
    Requests: ofDelivery(({ requests }) => requests),
    'Body bytes each': ofDelivery(({ bytes, ids }) => bytes / ids.length),
  };
}

/** Processor time from navigation, so with start-up, on a feed that grows to `items` while it is scrolled. */
export async function measureCpu(bench: Bench, items: number, defaultRounds: number): Promise<void> {
  const { browser, contenders, feedScript, profileDir, rounds = defaultRounds } = bench;
  const setup = { script: feedScript, itemsAtLoad: 2 * SECTION_ITEMS };
  const samples = new Map<string, Sample[]>();
  const tooSlow = new Set<Contender>();
  for (let round = 0; round < rounds; round++) {
    // Each round starts with another tracker.
    const first = round % contenders.length;
    for (const contender of [...contenders.slice(first), ...contenders.slice(0, first)]) {
      if (tooSlow.has(contender)) continue;
      const result = await withVisit(browser, contender, setup, (visit) => {
        const finished = sample(visit, items, profileDir);
        const isPeer = contender.counts && !contender.isSeenkit;
        return isPeer
          ? Promise.race([finished, sleep(PEER_TIME_LIMIT_MS, undefined, { ref: false })])
          : finished;
      });
      if (result) samples.set(contender.name, [...(samples.get(contender.name) ?? []), result]);
      else tooSlow.add(contender);
    }
  }
  printTable(
    `A feed that grows to ${whole(items)} items: medians of ${rounds} rounds${profileDir ? ', slowed by the profiler' : ''}`,
    contenders
      .filter((contender) => !tooSlow.has(contender))
      .map((contender) => rowFor(contender, samples.get(contender.name) ?? [], samples.get(BASELINE) ?? [])),
  );
  for (const { label } of tooSlow)
    console.log(`\n${label} did not finish in ${PEER_TIME_LIMIT_MS / 1000} s.`);
}
