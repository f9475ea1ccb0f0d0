import { expect, test } from 'vitest';
import { dashboardLinks } from '../server/links.js';
import { arrivalsBetween } from './traffic.js';

const at = Date.parse;
const eventsOf = (arrivals) => arrivals.flatMap(({ events }) => events);

test('a later start goes on where the last one ended, and no event comes twice', () => {
  const [start, middle, end] = ['2027-03-01', '2027-03-04T10:20Z', '2027-03-12'].map(at);
  const whole = arrivalsBetween(start, end);
  expect(JSON.stringify([...arrivalsBetween(start, middle), ...arrivalsBetween(middle, end)])).toBe(
    JSON.stringify(whole),
  );
  const ids = eventsOf(whole).map(({ id }) => id);
  expect(new Set(ids).size).toBe(ids.length);
  expect(whole.filter((arrival) => arrival.events.some(({ time }) => time > arrival.at))).toEqual([]);
});

/** What the link to the closed bill names. */
function closedBill(now) {
  const { simulatedStatement } = dashboardLinks({ url: 'http://127.0.0.1', adminToken: '' }, now);
  const route = new URLSearchParams(new URL(simulatedStatement).hash.slice(1));
  return {
    start: at(route.get('month')),
    closedAt: at(route.get('receivedBefore')),
    advertiser: route.get('filter').split(':')[1],
  };
}

test('the closed month is there from its first day, even when that is longest ago', () => {
  const now = at('2027-09-02T23:59Z');
  expect(closedBill(now).start).toBe(at('2027-07-01'));
  expect(eventsOf(arrivalsBetween(0, now))[0].time).toBeLessThan(at('2027-07-01'));
});

test('in every month of two years, the closed bill has an adjustment from the day that it is offered', () => {
  for (let month = 0; month < 24; month += 1) {
    const now = Date.UTC(2027, month, 3);
    const { closedAt, advertiser } = closedBill(now);
    expect(closedAt).toBe(Date.UTC(2027, month, 1));
    const late = eventsOf(arrivalsBetween(closedAt, now)).filter(
      ({ type, time, properties }) =>
        type === 'impression' && time < closedAt && properties.advertiser === advertiser,
    );
    expect(late.length).toBeGreaterThan(0);
  }
});
