// Sends gzipped batches to the built collector over loopback, then times its reports on what it stored.
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildCollector, spawnCollector } from '../../src/collector/testing/process.js';
import { sendLoad } from './load.js';
import { API_KEY, BATCH_SIZE } from './traffic.js';

const REPORT_RUNS = 5;
const TOKEN = 'bench';

const { values: flags } = parseArgs({
  options: {
    events: { type: 'string', default: '10000000' },
    connections: { type: 'string', default: '64' },
    ids: { type: 'string', default: 'v7' },
    /** Keeps the data in this folder, and adds to what is there. */
    data: { type: 'string' },
  },
});
const events = Number(flags.events);
const dataDir = flags.data ?? mkdtempSync(join(tmpdir(), 'seenkit-bench-'));

const print = (label: string, value: string): void => console.log(label.padEnd(34) + value);
const whole = (value: number): string => Math.round(value).toLocaleString('en');
const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))] ?? Number.NaN;

function peakMemory(pid?: number): string {
  if (process.platform !== 'linux') return 'not measured on this system';
  const kilobytes = /VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
  return `${whole((Number(kilobytes) * 1024) / 1e6)} MB`;
}

/** User and system time of all threads. Linux counts it in hundredths of a second. */
function cpuSeconds(pid?: number): number {
  if (process.platform !== 'linux') return Number.NaN;
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ').slice(13, 15);
  return (Number(user) + Number(system)) / 100;
}

async function readReport(url: string, name: string): Promise<Record<string, string | number>[]> {
  const response = await fetch(`${url}/v1/reports/${name}`, {
    headers: { Authorization: `Bearer ${TOKEN}` },
  });
  if (!response.ok) throw new Error(`The ${name} report answered ${response.status}`);
  return (await response.json()).rows;
}

async function countStored(url: string): Promise<number> {
  const rows = await readReport(url, 'delivery');
  return rows.reduce((sum, row) => sum + (row.outcome === 'stored' ? Number(row.count) : 0), 0);
}

async function measureIngest(url: string, pid?: number): Promise<void> {
  const before = await countStored(url);
  const cpuBefore = cpuSeconds(pid);
  const load = await sendLoad(url, { events, connections: Number(flags.connections), ids: flags.ids });
  const cpu = cpuSeconds(pid) - cpuBefore;
  const added = (await countStored(url)) - before;
  if (added !== Math.ceil(events / BATCH_SIZE) * BATCH_SIZE)
    throw new Error(`Sent ${events}, stored ${added}`);
  const [p50, p99, max] = [0.5, 0.99, 1].map((share) => whole(quantile(load.latenciesMs, share)));
  print('Ingest', `${whole(added / load.seconds)} events/s over ${whole(load.seconds)} s`);
  print('Collector CPU', `${whole((cpu * 1e6) / added)} µs an event; load average ${loadavg()[0]}`);
  print('Acknowledgement', `p50 ${p50} ms, p99 ${p99} ms, longest ${max} ms; ${load.refusals} refusals`);
}

async function measureReport(url: string, name: string): Promise<void> {
  const times: number[] = [];
  let rows = 0;
  while (times.length < REPORT_RUNS) {
    const start = performance.now();
    rows = (await readReport(url, name)).length;
    times.push(performance.now() - start);
  }
  print(
    `Report: ${name}`,
    `median ${whole(quantile(times, 0.5))} ms, first ${whole(times[0] ?? 0)} ms, ${rows} rows`,
  );
}

const cli = await buildCollector();
const startedAt = performance.now();
const collector = await spawnCollector(cli, ['--data', dataDir, '--api-key', API_KEY], {
  SEENKIT_ADMIN_TOKEN: TOKEN,
});
try {
  print('Machine, shared with the sender', `${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}`);
  print('Start', `${whole(performance.now() - startedAt)} ms`);
  if (events > 0) await measureIngest(collector.url, collector.child.pid);
  print('Peak memory so far', peakMemory(collector.child.pid));
  print('Events stored', whole(await countStored(collector.url)));
  for (const name of ['content', 'positions', 'timeseries', 'pages'])
    await measureReport(collector.url, name);
  print('Peak memory with reports', peakMemory(collector.child.pid));
  const bytes = readdirSync(dataDir).reduce((sum, file) => sum + statSync(join(dataDir, file)).size, 0);
  print('On disk', `${whole(bytes / 1e6)} MB`);
} finally {
  await collector.stop();
  if (!flags.data) rmSync(dataDir, { recursive: true });
}
