import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chromium } from '@playwright/test';
import { chromiumLaunchOptions } from '../tools/browsers.js';
import type { ContentRow } from './server/collector.js';
import { type Demo, startDemo } from './server/demo.js';
import { tourDashboard } from './tour-dashboard.js';
import { TOUR_STEPS } from './tour-steps.js';

/** How long a dashboard page stays up for someone who is watching. */
const READING_MS = 5000;

const { values } = parseArgs({ options: { headed: { type: 'boolean' } } });

function printReport(rows: ContentRow[]): void {
  const line = (collection: string, item: string, ...figures: unknown[]): void =>
    console.log(
      collection.padEnd(12) + item.padEnd(24) + figures.map((each) => `${each}`.padStart(9)).join(''),
    );
  const seen = rows.filter((row) => row.impressions > 0);
  console.log("\nThe collector's content report\n");
  line('Collection', 'Item', 'Seen', 'Actions', 'CTR', 'Dwell');
  for (const row of seen.toSorted((a, b) => a.collection.localeCompare(b.collection))) {
    const dwell = row.dwellMs === null ? '-' : `${(row.dwellMs / 1000).toFixed(1)} s`;
    line(row.collection, row.contentId, row.impressions, row.actions, `${Math.round(row.ctr * 100)}%`, dwell);
  }
  console.log(
    `\n${seen.length} items were seen. ${rows.length - seen.length} more were rendered but never seen.`,
  );
}

async function walkThrough(demo: Demo): Promise<void> {
  const browser = await chromium.launch({ ...chromiumLaunchOptions, headless: !values.headed });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(demo.url);
    for (const [title, step] of Object.entries(TOUR_STEPS)) {
      console.log(`· ${title}`);
      await step(page);
    }
    printReport(await demo.collector.report('content'));
    await tourDashboard(page, demo.links.shop, values.headed ? READING_MS : 0);
  } finally {
    await browser.close();
  }
}

// A database of its own: the report holds this tour alone, and `npm start` can run beside it.
const dataDir = await mkdtemp(join(tmpdir(), 'seenkit-tour-'));
const demo = await startDemo({ dataDir });
try {
  await walkThrough(demo);
} finally {
  await demo.stop();
  await rm(dataDir, { recursive: true, force: true });
}
