import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Calendar } from './calendar.js';
import { fillGaps, INTERVAL_MS, periodOf, previousPeriod } from './period.js';

const NOW = Date.parse('2027-03-15T10:20:30Z');
const point = (time, impressions) => ({ time, impressions });

const UTC = new Calendar('UTC');

test.each([
  ['UTC', '1h', '2027-03-15T09:21Z'],
  ['UTC', undefined, '2027-03-14T11:00Z'],
  ['Asia/Kolkata', '24h', '2027-03-14T16:00+05:30'],
  ['Asia/Kolkata', '7d', '2027-03-09T00:00+05:30'],
  ['Pacific/Honolulu', '30d', '2027-02-14T00:00-10:00'],
  ['America/New_York', '7d', '2027-03-09T00:00-05:00'],
  ['Europe/Berlin', 'last-month', '2027-02-01T00:00+01:00'],
])('in %s, the range %s starts at %s', (zone, range, start) => {
  expect(periodOf({ range }, new Calendar(zone), NOW).from).toBe(Date.parse(start));
});

test.each([
  [{ range: '1h' }, '2027-03-15T04:21-04:00', '2027-03-15T05:20:30-04:00'],
  [{ range: '7d' }, '2027-03-02T00:00-05:00', '2027-03-08T06:20:30-05:00'],
  [{ range: 'month' }, '2027-02-01T00:00-05:00', '2027-02-15T06:20:30-05:00'],
  [{ range: 'last-month' }, '2027-01-01T00:00-05:00', '2027-02-01T00:00-05:00'],
  [
    { range: 'custom', from: '2027-03-14', to: '2027-03-14' },
    '2027-03-13T00:00-05:00',
    '2027-03-14T00:00-05:00',
  ],
  [
    { range: 'custom', from: '2027-03-15', to: '2027-03-16' },
    '2027-03-13T00:00-05:00',
    '2027-03-13T06:20:30-05:00',
  ],
])('in New York, %o is compared with %s to %s', (route, from, to) => {
  expect(previousPeriod(route, new Calendar('America/New_York'), NOW)).toMatchObject({
    from: Date.parse(from),
    to: Date.parse(to),
  });
});

test('the last days of a long month are not compared with its own first ones', () => {
  expect(previousPeriod({ range: 'month' }, UTC, Date.parse('2027-03-31T12:00Z')).to).toBe(
    Date.parse('2027-03-01'),
  );
});

test('daily points stay at midnight across a clock change', () => {
  const calendar = new Calendar('America/New_York');
  const points = fillGaps([], periodOf({ range: '7d' }, calendar, NOW), calendar, NOW);
  expect(points.map(({ time }) => calendar.written(time).slice(8))).toEqual(
    ['09', '10', '11', '12', '13', '14', '15'].map((day) => `${day}T00:00:00`),
  );
});

test('chosen dates include the whole last day, also when the clocks change on it', () => {
  const calendar = new Calendar('America/New_York');
  expect(periodOf({ range: 'custom', from: '2027-03-14', to: '2027-03-14' }, calendar, NOW)).toMatchObject({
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
  expect(() => periodOf(route, UTC, NOW)).toThrow(message);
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
        const period = periodOf({ range }, UTC, now);
        const expected = counts
          .slice(0, length)
          .map((count, index) => point(period.from + index * INTERVAL_MS[period.interval], count));
        const rows = expected.filter(({ impressions }) => impressions > 0);
        expect(fillGaps(rows, period, UTC, now)).toMatchObject(expected);
      },
    ),
    { seed: 1 },
  );
});

test('a range of centuries gives a bounded number of points', () => {
  const period = periodOf({ range: 'custom', from: '0002-01-01' }, UTC, NOW);
  expect(fillGaps([], period, UTC, NOW)).toHaveLength(5000);
});

test('a filter on a day leaves nothing to compare with', () => {
  expect(previousPeriod({ range: '7d', filter: ['day:2027-03-14'] }, UTC, NOW)).toBeUndefined();
  expect(previousPeriod({ range: '7d', exclude: ['day:2027-03-14'] }, UTC, NOW)).toBeDefined();
});
