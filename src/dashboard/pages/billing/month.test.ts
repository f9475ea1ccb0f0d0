import { expect, test } from 'vitest';
import { Calendar } from '../../calendar.js';
import { monthOf, pinStatement } from './month.js';

const BERLIN = new Calendar('Europe/Berlin');
const NOW = Date.parse('2027-03-31T22:30Z');

test('a month runs from midnight to midnight in its zone, across a clock change', () => {
  expect(monthOf('2027-03', BERLIN)).toMatchObject({
    from: Date.parse('2027-03-01T00:00+01:00'),
    to: Date.parse('2027-04-01T00:00+02:00'),
  });
  expect(() => monthOf('2027-13', BERLIN)).toThrow('“2027-13” is not a month');
});

test.each([
  [{}, '2027-04', '2027-03-31T22:30:00Z'],
  [{ month: '2027-03' }, '2027-03', '2027-03-31T22:25:00Z'],
  [{ month: '2027-02', receivedBefore: '2027-03-08' }, '2027-02', '2027-03-08'],
])('%o is pinned to %s, as received before %s', (route, month, receivedBefore) => {
  expect(pinStatement(route, BERLIN, NOW)).toEqual({ month, receivedBefore, timeZone: 'Europe/Berlin' });
});
