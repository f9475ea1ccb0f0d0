// Runs the same pages with no tracker, an empty observer, two peers and Seenkit, and compares what they cost.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { chromiumLaunchOptions } from '../../tools/browsers.js';
import { measureCpu } from './measures/cpu.js';
import { measureCrash } from './measures/crash.js';
import { measureHeap } from './measures/heap.js';
import { measureIdle } from './measures/idle.js';
import { measureLongTasks } from './measures/long-tasks.js';
import type { Bench } from './measures/measure.js';
import { printTable, whole } from './report.js';
import { bundle, loadContender, TRACKER_NAMES } from './trackers.js';

const MEASURES: Record<string, (bench: Bench) => void | Promise<void>> = {
  size: ({ contenders }) =>
    printTable(
      'Scripts, minified alike',
      contenders
        .filter(({ counts }) => counts)
        .map(({ label, script }) => ({
          Tracker: label,
          'Gzip bytes': whole(gzipSync(script, { level: 9 }).length),
        })),
    ),
  cpu: (bench) => measureCpu(bench, 2000, 4),
  'cpu-large': (bench) => measureCpu(bench, 20_000, 3),
  'long-tasks': measureLongTasks,
  idle: measureIdle,
  heap: measureHeap,
  crash: measureCrash,
};

const USAGE = `npm run bench -- [options]

  --measures A,B  Some of ${Object.keys(MEASURES).join(', ')}
  --trackers A,B  Some of ${TRACKER_NAMES.join(', ')}
  --rounds N      Rounds of the two CPU measures, and crashes; 4, 3 and 8 by default
  --profile DIR   Write a .cpuprofile, for DevTools, of each tracker in the CPU measures
  --script FILE   Another build of Seenkit's script, such as an unminified one to profile`;

function refuse(problem: string): never {
  console.error(`${problem}\n\n${USAGE}`);
  process.exit(2);
}

function chosen(list: string | undefined, known: string[]): string[] {
  const names = list?.split(',') ?? known;
  for (const name of names) if (!known.includes(name)) refuse(`"${name}" is none of ${known.join(', ')}.`);
  return known.filter((name) => names.includes(name));
}

const { values: flags } = parseArgs({
  options: {
    measures: { type: 'string' },
    trackers: { type: 'string' },
    rounds: { type: 'string' },
    profile: { type: 'string' },
    script: { type: 'string', default: 'dist/seenkit.js' },
    help: { type: 'boolean' },
  },
});
if (flags.help) {
  console.log(USAGE);
  process.exit();
}
const measures = chosen(flags.measures, Object.keys(MEASURES));
const trackers = chosen(flags.trackers, TRACKER_NAMES);
if (!/^[1-9]\d*$/.test(flags.rounds ?? '1')) refuse('--rounds must be a whole number above 0.');

const bench: Bench = {
  contenders: await Promise.all(trackers.map((name) => loadContender(name, flags.script))),
  feedScript: await bundle('feed'),
  rounds: flags.rounds ? Number(flags.rounds) : undefined,
  profileDir: flags.profile,
  browser: await chromium.launch(chromiumLaunchOptions),
};
try {
  console.log(`Chromium ${bench.browser.version()} on ${cpus().length} x ${cpus()[0]?.model}`);
  for (const name of measures) await MEASURES[name]?.(bench);
  console.log(`\nTook ${whole(process.uptime())} s.`);
} finally {
  await bench.browser.close();
}
