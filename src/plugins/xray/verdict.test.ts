import { expect, test } from 'vitest';
import { judge } from './verdict.js';

const rules = { percentageThreshold: 50, timeThreshold: 1000, rule: 'none' };

test.each([
  [{ since: 600 }, {}, {}, 'Counting, 0.4 of 1.0 s'],
  [{}, { percentage: 38.2 }, {}, '38% visible, needs 50%'],
  [{}, { percentage: 49.7 }, {}, '49% visible, needs 50%'],
  [{ rules: { ...rules, rule: 'mrc' } }, { percentage: 20, area: 242_500 }, {}, '20% visible, needs 30%'],
  [{ since: 600 }, { percentage: 10 }, {}, '10% visible, needs 50%'],
  [{}, { percentage: 0 }, {}, 'Off screen'],
  [{}, { percentage: 0, area: 0 }, {}, 'Has no area'],
  [{}, { percentage: 0, area: 0, isPainted: false }, {}, 'Hidden by CSS'],
  [{ obstacle: 'covered' }, {}, {}, 'Covered by another element'],
  [{ obstacle: 'not-playing' }, {}, {}, 'Video not playing'],
  [{}, {}, { isPageHidden: true }, 'The page is hidden'],
  [{ impressionId: 'i' }, { percentage: 0 }, {}, 'Seen, already logged'],
  [{ impressionId: 'i' }, {}, { consent: 'pending' }, 'Seen, consent pending'],
  [{}, {}, { consent: 'performance' }, 'Consent is "performance"'],
])('%j %j %j: %s', (item, sight, circumstances, reason) => {
  const verdict = judge(
    { rules, ...item },
    { area: 10_000, percentage: 100, isPainted: true, ...sight },
    { consent: 'full', isPageHidden: false, now: 1000, ...circumstances },
  );
  expect(verdict.reason).toBe(reason);
});
