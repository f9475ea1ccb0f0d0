import { expect, flush, test } from '../support/index.js';
import { at } from '../support/seen.js';
import {
  acceptedCopies,
  droppedCounts,
  expectDelivered,
  expectQueued,
  inBothThreads,
  inWorker,
  log,
  logging,
  QUEUE_ACCESS,
} from './helpers.js';

const deny = (name) =>
  `Object.defineProperty(self, '${name}', { get() { throw new DOMException('denied', 'SecurityError'); } });`;
const FULL = `const full = () => { throw new DOMException('full', 'QuotaExceededError'); };
  IDBObjectStore.prototype.put = full; if (self.Storage) Storage.prototype.setItem = full;`;

for (const [name, head] of Object.entries({
  'throws on access': inBothThreads(deny('localStorage') + deny('indexedDB')),
  hangs: inBothThreads('IDBFactory.prototype.open = () => ({})'),
  'is full': inBothThreads(FULL),
  'loses its connection': inWorker(`const { transaction } = IDBDatabase.prototype; let calls = 0;
    IDBDatabase.prototype.transaction = function (...args) { if (++calls % 3 === 0) this.close(); return transaction.apply(this, args); }`),
})) {
  test(`events arrive, in one session, when storage ${name}`, async ({ open, page, gateway }) => {
    gateway.fault = () => (gateway.requests.length === 1 ? 503 : undefined);
    await open('', { head });
    const first = await log(page, 10, 'first');
    await expectDelivered(gateway, first);
    await expectDelivered(gateway, [...first, ...(await log(page, 10))]);
    await flush(page);
    expect(new Set(gateway.events().map((event) => event.sessionId)).size).toBe(1);
  });
}

test('without IndexedDB, a backlog survives reloads and stays within its limit', async ({
  open,
  page,
  gateway,
}) => {
  gateway.fault = () => 503;
  await open('', { head: inBothThreads(deny('indexedDB')) });
  const ids = [];
  for (let load = 0; load < 3; load++) {
    ids.push(...(await log(page, 10, `load${load}-`)));
    await page.reload();
  }
  await page.evaluate(() => window.seenkit.flush());
  expect(
    await page.evaluate(() => Object.keys(localStorage).filter((key) => key.includes(':exit:')).length),
  ).toBe(1);
  gateway.fault = undefined;
  await expectDelivered(gateway, ids);
});

test('garbage in storage is counted and blocks nothing', async ({ open, page, gateway }) => {
  await open('', { head: QUEUE_ACCESS });
  await flush(page);
  await at(
    page,
    `seenkit.stop();
     const session = Object.keys(localStorage).find((key) => key.endsWith(':session'));
     localStorage[session] = '{"v":1,"sessionId":7,"activeAt":"x"}';
     localStorage['seenkit:consent'] = '{"v":1,"level":["off"]}';
     localStorage[session.replace(':session', ':exit:1')] = 'not json';
     localStorage[session.replace(':session', ':exit:2')] = '{"v":1,"events":[null]}';
     await withQueue((events) => {
       events.put('junk', 'lease');
       events.put({}, ['a', 'impression', Date.now(), 9]);
       events.put('{"half', ['b', 'impression', Date.now(), 9]);
       events.put(undefined, ['c', 'impression', Date.now(), 9]);
       events.put('x', ['d', 'dropped', 0, 'x', 5, 'y']);
       events.put('x', [3]);
       events.put('x', []);
     })`,
  );
  await page.reload();
  await expectDelivered(gateway, await log(page, 5));
  await flush(page);
  expect(droppedCounts(gateway)).toEqual({ corrupt: 7 });
});

test('a plain-HTTP page delivers across a reload', async ({
  playwright,
  browserName,
  launchOptions,
  channel,
  site,
  gateway,
}) => {
  const args =
    browserName === 'chromium'
      ? [...launchOptions.args, '--host-resolver-rules=MAP plain.test 127.0.0.1', '--no-proxy-server']
      : [];
  const browser = await playwright[browserName].launch({ ...launchOptions, channel, args });
  try {
    const page = await browser.newPage();
    gateway.fault = () => 503;
    await page.goto(site.serve('').replace('127.0.0.1', 'plain.test'));
    expect(await page.evaluate('[isSecureContext, !!crypto.randomUUID, !!navigator.locks]')).toEqual([
      false,
      false,
      false,
    ]);
    const ids = await log(page, 200);
    await page.reload();
    gateway.fault = undefined;
    await expectDelivered(gateway, ids);
  } finally {
    await browser.close();
  }
});

test('several tabs share a backlog without each sending it', async ({
  open,
  page,
  context,
  site,
  gateway,
}) => {
  gateway.fault = () => 503;
  await open('', { head: QUEUE_ACCESS });
  const ids = await log(page, 1500);
  await expectQueued(page, 1500);
  const tabs = [page, await context.newPage(), await context.newPage()];
  for (const tab of tabs.slice(1)) await tab.goto(site.url);
  gateway.fault = () => new Promise((resolve) => setTimeout(resolve, 100));
  await Promise.all(tabs.map(flush));
  await expectDelivered(gateway, ids);
  expect(acceptedCopies(gateway)).toBeLessThan(1500 * 1.2);
});

test('a tab that stalls in mid-request does not hold up the others for ever', async ({
  open,
  page,
  context,
  site,
  gateway,
}) => {
  gateway.fault = () => (gateway.requests.length === 1 ? 'hang' : undefined);
  site.serve('', { path: '/second' });
  await open('', {
    head: QUEUE_ACCESS + inWorker('self.setInterval = () => 0'),
    options: { 'request-timeout': '1m' },
  });
  await expect.poll(() => gateway.requests.length).toBe(1);
  const ids = await log(page, 10);
  await expectQueued(page, 10);
  await (await context.newPage()).goto(`${site.url}/second`);
  await expectDelivered(gateway, ids);
});

test('two sites on one origin keep separate queues and visitors', async ({ open, page, gateway }) => {
  gateway.fault = () => 503;
  await open('', { head: QUEUE_ACCESS });
  const ids = await log(page, 5);
  await expectQueued(page, 5);
  await page.goto('about:blank');
  gateway.fault = ({ batch }) => (batch.apiKey === 'other' ? 204 : 503);
  await open('', { options: { 'api-key': 'other' } });
  await flush(page);
  const others = gateway.requests
    .filter(({ batch }) => batch.apiKey === 'other')
    .flatMap(({ events }) => events);
  expect(others.map((event) => event.type)).toEqual(['session', 'view']);
  await page.goto('about:blank');
  gateway.fault = ({ batch }) => (batch.apiKey === 'other' ? 204 : undefined);
  await open('');
  await expectDelivered(gateway, ids);
  expect(gateway.events('impression')[0].anonUserId).not.toBe(others[0].anonUserId);
});

for (const [overflow, kept] of [
  [undefined, ['e22', 'e23', 'e24', 'e25', 'e26', 'e27', 'e28', 'e29']],
  ['drop-newest', ['e0', 'e1', 'e2', 'e3', 'e4', 'e5', 'e6', 'e7']],
]) {
  test(`a full queue keeps actions and counts the rest: ${overflow ?? 'default'}`, async ({
    open,
    page,
    gateway,
  }) => {
    await open('', { options: { 'max-queue-events': 10, overflow } });
    await flush(page);
    await at(page, `seenkit.onAction('first'); ${logging(30)}; seenkit.onAction('last')`);
    await flush(page);
    expect(gateway.events('impression').map((event) => event.contentId)).toEqual(kept);
    expect(gateway.events('action')).toHaveLength(2);
    expect(droppedCounts(gateway)).toEqual({ overflow: 22 });
  });
}

test('a blocked collector cannot fill the site’s storage, over many loads', async ({
  open,
  page,
  gateway,
}) => {
  gateway.fault = () => 'reset';
  await open('', { head: QUEUE_ACCESS, options: { 'max-queue-bytes': 10_000 } });
  for (let load = 0; load < 4; load++) {
    await log(page, 100);
    await page.evaluate(() => window.seenkit.flush());
    await page.reload();
  }
  gateway.fault = undefined;
  await flush(page);
  const kept = gateway.events().filter((event) => event.type !== 'dropped');
  expect(kept.length).toBeLessThan(80);
  // Four loads of impressions, five views and a session.
  expect(kept.length + droppedCounts(gateway).overflow).toBeGreaterThanOrEqual(406);
});

test('events past the age limit are counted, not sent', async ({ open, page, gateway }) => {
  await open('', { options: { 'max-queue-age': '1h' } });
  await flush(page);
  await at(
    page,
    `const { now } = Date; Date.now = () => now() - 7_200_000; seenkit.onAction('old'); Date.now = now`,
  );
  await flush(page);
  expect(gateway.events('action')).toEqual([]);
  expect(droppedCounts(gateway)).toEqual({ expired: 1 });
});
