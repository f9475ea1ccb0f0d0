import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../http/listen.js';
import { impression, startTestCollector } from '../testing/collector.js';

const PATIENCE = { timeout: 30_000 };

const seen = (id) => impression({ id, anonUserId: 'a' });

/** A stand-in for the Metrics endpoint. `statusFor` decides each reply; 0 breaks the connection. */
async function forwardingCollector(statusFor) {
  const endpoint = { taken: [], calls: [] };
  const server = await listen(
    async (request, response) => {
      const ids = (await json(request)).impression.map(({ impressionId }) => impressionId);
      const status = statusFor(ids, endpoint.calls.push(request.headers));
      if (status === 200) endpoint.taken.push(...ids);
      if (status === 0) response.destroy();
      else response.writeHead(status).end();
    },
    '127.0.0.1',
    0,
  );
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => server.stop().then(() => log.mockRestore()));
  const forwardTo = { url: `${server.url}/log`, apiKey: 'promoted-key' };
  // With one collector there is no other whose insert could be late.
  return {
    endpoint,
    collector: await startTestCollector({ forwardTo }, (store) => ({ ...store, settleMs: 0 })),
  };
}

test('every event is forwarded once, through an outage and a restart', async () => {
  const { endpoint, collector } = await forwardingCollector((_, call) => ({ 2: 503, 3: 0 })[call] ?? 200);
  const ids = Array.from({ length: 1200 }, (_, n) => `id-${n}`);
  await collector.send([...ids.map(seen), impression({ id: 'has no visitor id' })]);
  await expect.poll(() => endpoint.calls.length, PATIENCE).toBeGreaterThanOrEqual(3);
  const restarted = await collector.restart();
  await restarted.send([seen(ids[0]), { ...seen('late'), time: 1 }]);
  await expect.poll(() => endpoint.taken, PATIENCE).toEqual([...ids, 'late']);
  expect(endpoint.calls[0]).toMatchObject({
    'x-api-key': 'promoted-key',
    'content-type': 'application/json',
  });
});

test('an event that the endpoint refuses is counted, and holds up no other', async () => {
  const { endpoint, collector } = await forwardingCollector((ids) => (ids.includes('bad') ? 400 : 200));
  await collector.send(['a', 'b', 'bad', 'c'].map(seen));
  await expect.poll(() => endpoint.taken, PATIENCE).toEqual(['a', 'b', 'c']);
  expect(await collector.report('delivery')).toContainEqual({
    outcome: 'rejected',
    reason: 'not forwarded: Promoted answered 400',
    count: 1,
  });
});
