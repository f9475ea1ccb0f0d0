import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DATABASE_FILE } from '../../src/collector/store/duckdb/instance.js';
import type { RunningCollector } from '../../src/collector/testing/process.js';
import { bulkLoad, MONTH_END, MONTH_MS } from './bulk.js';
import { createBodies, sendLoad } from './load.js';
import { countStored, cpuSeconds, peakMemory, print, quantile, readReport, serve, whole } from './measure.js';
import { BATCH_SIZE } from './traffic.js';

const CLICK_MEASURES = 'measures=impressions,clicks,ctr';
const REPORTS = [
  `breakdown?by=contentId&${CLICK_MEASURES}`,
  `breakdown?by=property.advertiser&${CLICK_MEASURES}`,
  `breakdown?by=day&${CLICK_MEASURES}`,
  'billing?by=property.advertiser',
  'revenue?by=property.advertiser',
  'content?',
  'breakdown?by=property.advertiser',
  'breakdown?by=page',
  'summary?',
];

/** Nearly as many as come between two checkpoints, so that the restart has a long log to replay. */
const EVENTS_BEFORE_KILL = 75_000;

let rangesUsed = 0;

async function measureReport(
  collector: RunningCollector,
  report: string,
  runs: number,
  whose = '',
): Promise<void> {
  const times: number[] = [];
  const cpuBefore = cpuSeconds(collector);
  let rows = 0;
  while (times.length < runs) {
    const trim = ++rangesUsed * 1000;
    const start = performance.now();
    rows = (
      await readReport(collector.url, `${report}&from=${MONTH_END - MONTH_MS + trim}&to=${MONTH_END - trim}`)
    ).length;
    times.push(performance.now() - start);
  }
  const cpu = ((cpuSeconds(collector) - cpuBefore) * 1000) / runs;
  print(
    report.replace(`&${CLICK_MEASURES}`, ', clicks').replace(/\?$/, '') + whose,
    `median ${whole(quantile(times, 0.5))} ms, first ${whole(times[0] ?? 0)} ms, ${whole(cpu)} ms of CPU, ${rows} rows`,
  );
}

/** The id filters load in the background after a start, and would share the cores with what is timed next. */
async function untilIdle(collector: RunningCollector): Promise<void> {
  for (let before = -1; cpuSeconds(collector) - before > 0.05; await sleep(1000))
    before = cpuSeconds(collector);
}

async function measureRestart(
  cli: string,
  dataDir: string,
  running: RunningCollector,
): Promise<RunningCollector> {
  const from = Date.now();
  const bodies = createBodies(EVENTS_BEFORE_KILL + BATCH_SIZE, 'v7');
  await sendLoad(running.url, bodies.slice(1), 16);
  await running.stop('SIGKILL');
  const start = performance.now();
  const collector = await serve(cli, dataDir);
  await sendLoad(collector.url, bodies.slice(0, 1), 1);
  print('Restart after kill -9, to an acknowledgement', `${whole(performance.now() - start)} ms`);
  await sendLoad(collector.url, bodies.slice(-100), 16);
  const stored = await countStored(collector.url, from);
  if (stored !== bodies.length * BATCH_SIZE)
    throw new Error(`After the resends, ${stored} events are stored.`);
  await untilIdle(collector);
  print('  and until the id filters are loaded', `${whole(performance.now() - start)} ms`);
  return collector;
}

/** A folder that already has a database is taken to hold the month, from an earlier run. */
export async function measureMonth(
  cli: string,
  other: string | undefined,
  { dataDir, events, runs }: { dataDir: string; events: number; runs: number },
): Promise<void> {
  if (!existsSync(join(dataDir, DATABASE_FILE))) {
    await bulkLoad(dataDir, events);
    if (other) {
      const collector = await serve(other, dataDir);
      await measureReport(collector, 'content?', runs, ', the other build').finally(collector.stop);
    }
  }
  const start = performance.now();
  let collector = await serve(cli, dataDir);
  try {
    print('Start, with any migration', `${whole(performance.now() - start)} ms, ${peakMemory(collector)}`);
    await untilIdle(collector);
    collector = await measureRestart(cli, dataDir, collector);
    print('Events stored', whole(await countStored(collector.url)));
    for (const report of REPORTS) await measureReport(collector, report, runs);
    print('Peak memory with reports', peakMemory(collector));
  } finally {
    await collector.stop();
  }
  const bytes = readdirSync(dataDir).reduce((sum, file) => sum + statSync(join(dataDir, file)).size, 0);
  print('On disk', `${whole(bytes / 1e6)} MB`);
}
