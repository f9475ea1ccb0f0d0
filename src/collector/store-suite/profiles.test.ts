import { expect, test } from 'vitest';
import { API_KEY, event, impression, startTestCollector } from '../testing/collector.js';
import { DAY_MS } from '../time.js';

const SEGMENTS = {
  buyers: { rules: [{ type: 'action', actionType: 'purchase' }] },
  'window shoppers': {
    rules: [
      { type: 'impression', atLeast: 2 },
      { actionType: 'purchase', atMost: 0 },
    ],
  },
  recent: {
    match: 'any',
    rules: [
      { contentId: 'lamp', withinDays: 1 },
      { scope: 'user', name: 'plan', value: 'pro' },
    ],
  },
};

test('a profile holds the id and the segments whose rules its events meet', async () => {
  const collector = await startTestCollector();
  const profile = async (query) =>
    (await fetch(`${collector.url}/v1/profile?${new URLSearchParams({ apiKey: API_KEY, ...query })}`)).json();
  for (const [name, segment] of Object.entries(SEGMENTS)) {
    await collector.read(`/v1/segments/${name}`, { method: 'PUT', body: JSON.stringify(segment) });
  }
  const old = { time: Date.now() - 2 * DAY_MS };
  const once = impression({ anonUserId: 'cy' });
  await collector.send([
    ...[impression({ anonUserId: 'ann', ...old }), impression({ anonUserId: 'ann', ...old })],
    event('action', { anonUserId: 'bob', userId: 'u1', actionType: 'purchase' }),
    event('annotation', { anonUserId: 'bob', scope: 'user', name: 'plan', value: 'pro' }),
    ...[once, once, impression({ userId: 'u2' })],
  ]);
  expect(await profile({ anonUserId: 'ann' })).toEqual({ id: 'ann', segments: ['window shoppers'] });
  expect(await profile({ anonUserId: 'bob' })).toEqual({ id: 'bob', segments: ['buyers', 'recent'] });
  expect(await profile({ anonUserId: 'cy' })).toEqual({ id: 'cy', segments: ['recent'] });
  for (const query of [
    { anonUserId: 'new' },
    { anonUserId: 'u2', userId: 'u1' },
    { anonUserId: 'ann', apiKey: 'other-key' },
  ]) {
    expect(await profile(query)).toEqual({ id: null, segments: [] });
  }

  await collector.admin('/v1/segments/recent', { method: 'DELETE' });
  expect((await collector.read('/v1/segments')).segments.map(({ name }) => name)).toEqual([
    'buyers',
    'window shoppers',
  ]);
  expect((await profile({ anonUserId: 'bob' })).segments).toEqual(['buyers']);
});

test("a user's data includes their signed-out events, and nobody else's", async () => {
  const collector = await startTestCollector();
  const ids = async (path) => (await collector.exported(path)).map(({ id }) => id).sort();
  await collector.send([
    impression({ id: 'before sign-in', anonUserId: 'laptop' }),
    impression({ id: 'signed in', anonUserId: 'laptop', userId: "o'u" }),
    impression({ id: 'from a server', userId: "o'u" }),
    impression({ id: 'flatmate', anonUserId: 'laptop', userId: 'other' }),
    impression({ id: 'stranger', anonUserId: 'phone' }),
    impression({ id: 'no ids' }),
  ]);
  expect(await ids("/v1/user-data?userId=o'u")).toEqual(['before sign-in', 'from a server', 'signed in']);
  expect(await collector.read("/v1/user-data?userId=o'u", { method: 'DELETE' })).toEqual({ deleted: 3 });
  expect(await collector.read('/v1/user-data?anonUserId=phone', { method: 'DELETE' })).toEqual({
    deleted: 1,
  });
  expect((await collector.admin('/v1/user-data?userId=', { method: 'DELETE' })).status).toBe(400);
  expect(await ids('/v1/export')).toEqual(['flatmate', 'no ids']);
});
