import { ORIGIN, type Visit } from './visit.js';

const VITALS = [
  { name: 'LCP', typical: 1700, good: 2500, poor: 4000 },
  { name: 'INP', typical: 160, good: 200, poor: 500 },
  { name: 'CLS', typical: 0.04, good: 0.1, poor: 0.25 },
  { name: 'FCP', typical: 1100, good: 1800, poor: 3000 },
  { name: 'TTFB', typical: 380, good: 800, poor: 1800 },
];

const REQUESTS = [
  { method: 'GET', path: '/api/picks', typicalMs: 120 },
  { method: 'GET', path: '/api/feed', typicalMs: 260 },
  { method: 'POST', path: '/api/cart', typicalMs: 480 },
];

const ERRORS = [
  { name: 'TypeError', message: 'The cart has no total', place: 'drawCart' },
  { name: 'TypeError', message: 'Failed to fetch', place: 'loadPage' },
  { name: 'RangeError', message: 'The kiln is too hot', place: 'fire' },
];

/** What the vitals, timers, network and errors plugins would add to a visit. */
export function monitor(visit: Visit): void {
  const { random, url } = visit;
  const { name, typical, good, poor } = random.pick(VITALS);
  const value = random.around(typical * 1000) / 1000;
  const rating = value <= good ? 'good' : value <= poor ? 'needs-improvement' : 'poor';
  visit.log({ type: 'vital', name, value, rating, url });

  const durationMs = random.around(1500);
  const interactiveMs = Math.round(durationMs * 0.6);
  visit.log({ type: 'timer', name: new URL(url).pathname, kind: 'load', durationMs, interactiveMs, url });

  const { method, path, typicalMs } = random.pick(REQUESTS);
  const status = random.chance(0.02) ? 503 : 200;
  visit.log({ type: 'request', method, url: ORIGIN + path, status, durationMs: random.around(typicalMs) });

  if (random.chance(0.12)) {
    const { name, message, place } = random.pick(ERRORS);
    const stack = `${name}: ${message}\n    at ${place} (${ORIGIN}/shop.js:1:1)`;
    visit.log({ type: 'error', name, message, stack, url });
  }
  if (random.chance(0.01)) visit.log({ type: 'dropped', reason: 'expired', count: random.around(4) });
}
