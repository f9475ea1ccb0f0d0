import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { fillGaps, INTERVAL_MS, periodOf } from './period.js';

const NOW = Date.parse('2027-03-15T10:20:30Z');
const point = (time, impressions) => ({ time, impressions });

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['UTC', '1h', '2027-03-15T09:21Z', 0],
  ['UTC', undefined, '2027-03-14T11:00Z', 0],
  ['Asia/Kolkata', '7d', '2027-03-09T00:00+05:30', 330],
  ['Pacific/Honolulu', '30d', '2027-02-14T00:00-10:00', -600],
])('in %s, the range %s starts at %s', (zone, range, start, utcOffset) => {
  vi.stubEnv('TZ', zone);
  expect(periodOf({ range }, NOW)).toMatchObject({ from: Date.parse(start), utcOffset });
});

test('chosen dates include the whole last day, also when the clocks change on it', () => {
  vi.stubEnv('TZ', 'America/New_York');
  expect(periodOf({ range: 'custom', from: '2027-03-14', to: '2027-03-14' }, NOW)).toMatchObject({
    from: Date.parse('2027-03-14T00:00-05:00'),
    to: Date.parse('2027-03-15T00:00-04:00'),
    interval: 'hour',
  });
});

test.each([
  [{ range: 'soon' }, '“soon” is not a time range.'],
  [{ range: 'custom', from: 'May' }, '“May” is not a date.'],
  [{ range: 'custom', from: '2027-03-02', to: '2027-03-01' }, 'The first day is after the last.'],
])('%o is refused with its cause', (route, message) => {
  expect(() => periodOf(route, NOW)).toThrow(message);
});

test('every interval of a range gets one point, and no figure changes', () => {
  const ranges = fc.constantFrom(['1h', 60], ['24h', 24], ['7d', 7], ['90d', 90]);
  fc.assert(
    fc.property(
      ranges,
      fc.nat(1e10),
      fc.array(fc.nat(3), { minLength: 90 }),
      ([range, length], later, counts) => {
        const now = NOW + later;
        const period = periodOf({ range }, now);
        const expected = counts
          .slice(0, length)
          .map((count, index) => point(period.from + index * INTERVAL_MS[period.interval], count));
        const rows = expected.filter(({ impressions }) => impressions > 0);
        expect(fillGaps(rows, period, now)).toMatchObject(expected);
      },
    ),
    { seed: 1 },
  );
});

test('a range of centuries gives a bounded number of points', () => {
  const period = periodOf({ range: 'custom', from: '0002-01-01' }, NOW);
  expect(fillGaps([], period, NOW)).toHaveLength(5000);
});
