// Logs numbered events in a real browser through reloads, closed tabs and collector failures, then looks for each
// one in the collector's database.

import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import type { BrowserContext } from '@playwright/test';
import { API_KEY } from '../../e2e/support/collector.js';
import { listen } from '../../e2e/support/http.js';
import { launchWithRealTabs } from '../../e2e/support/real-tabs.js';
import { audit } from './audit.js';
import { startBackend } from './backend.js';
import { createRandom } from './random.js';
import { runStorm } from './storm.js';

const USAGE = `npm run soak -- [options]

  --events N   100000 by default
  --seed TEXT  Chooses the bursts, exits and failures; 1 by default
  --minutes N  Fail if it takes longer; 20 by default`;

const { values: flags } = parseArgs({
  options: {
    events: { type: 'string', default: '100000' },
    seed: { type: 'string', default: '1' },
    minutes: { type: 'string', default: '20' },
    help: { type: 'boolean' },
  },
});
if (flags.help) {
  console.log(USAGE);
  process.exit();
}
if (!/^[1-9]\d*$/.test(flags.events) || !/^[1-9]\d{0,3}$/.test(flags.minutes)) {
  console.error(`--events and --minutes must be whole numbers above 0.\n\n${USAGE}`);
  process.exit(2);
}

const print = (label: string, value: number): void =>
  console.log(label.padEnd(20) + value.toLocaleString('en').padStart(9));

async function timeLimit(): Promise<never> {
  await sleep(Number(flags.minutes) * 60_000, undefined, { ref: false });
  throw new Error(`The soak took more than ${flags.minutes} minutes`);
}

const script = readFileSync('dist/seenkit.js');
const backend = await startBackend();
// Every option is at its default. The site serves the script, because the collector is sometimes dead.
const html = `<!doctype html><script src="/seenkit.js" data-endpoint="${backend.gateway.endpoint}" data-api-key="${API_KEY}"></script>`;
const site = await listen((request, response) => {
  const [type, body] = request.url === '/seenkit.js' ? ['text/javascript', script] : ['text/html', html];
  response.writeHead(200, { 'content-type': type }).end(body);
});
let browser: Awaited<ReturnType<typeof launchWithRealTabs>> | undefined;
try {
  browser = await launchWithRealTabs();
  const context = browser.context as BrowserContext;
  const pageErrors: string[] = [];
  context.on('weberror', (error) => pageErrors.push(error.error().message));

  console.log(`Soaking with seed ${flags.seed}`);
  const { bursts, happenings, hasStalled } = await Promise.race([
    runStorm(context, site.url, backend, createRandom(flags.seed), Number(flags.events)),
    timeLimit(),
  ]);
  const { stored, resent, lost, doubled, clues } = audit(bursts, await backend.stored(), backend.gateway);

  console.log();
  for (const [what, count] of [...happenings].sort()) print(what, count);
  console.log();
  print('Logged', stored + lost);
  print('Stored', stored);
  print('Resent', resent);
  print('Lost', lost);
  print('Stored twice', doubled);
  print('Errors on the page', pageErrors.length);
  print('Seconds', Math.round(process.uptime()));
  for (const line of [...clues, ...new Set(pageErrors)]) console.log(line);
  if (hasStalled) console.log('Delivery stalled while the collector was healthy.');
  if (lost || doubled || pageErrors[0] || hasStalled) process.exitCode = 1;
} finally {
  await browser?.close();
  site.close();
  await backend.close();
}
