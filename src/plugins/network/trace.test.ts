import { expect, test } from 'vitest';
import { createTraceparent, traceIdOfServerTiming, traceIdOfTraceparent } from './trace.js';

const ID = '4bf92f3577b34da6a3ce929d0e0e4736';

test.each([
  ['intid;desc=abc123', 'abc123'],
  ['db;dur=53, INTID ; dur=1; desc="abc123", app;desc=other', 'abc123'],
  [`intid;desc=abc123,traceparent;desc="00-${ID}-00f067aa0ba902b7-01"`, ID],
  [`traceparent;desc=00-${'0'.repeat(32)}-00f067aa0ba902b7-01`, undefined],
  ['traceparent;desc=garbage', undefined],
  ['printid;desc=abc, intid, db;desc=abc', undefined],
  [`intid;desc=${'a'.repeat(129)}`, undefined],
  [null, undefined],
])('Server-Timing %j names the trace %j', (header, traceId) => {
  expect(traceIdOfServerTiming(header)).toBe(traceId);
});

test('each traceparent is well formed and new', () => {
  const [first, second] = [createTraceparent(), createTraceparent()];
  expect(first).toMatch(/^00-[\da-f]{32}-[\da-f]{16}-01$/);
  expect(traceIdOfTraceparent(first)).not.toBe(traceIdOfTraceparent(second));
});
