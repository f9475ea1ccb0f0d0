import { expect, test } from 'vitest';
import { judge, limitsOf } from './verdict.js';

const item = (contentId, impressions, clicks, expectedClicks) => ({
  contentId,
  impressions,
  clicks,
  expectedClicks,
});

/** The chance of at most this count, summed term by term. */
function atMost(count, mean) {
  let [term, sum] = [Math.exp(-mean), 0];
  for (let k = 0; k <= count; term *= mean / ++k) sum += term;
  return sum;
}

test.each([3, 10, 47, 500])('the limits of %i clicks leave 2.5% in each tail', (clicks) => {
  const [low, high] = limitsOf(clicks);
  expect(1 - atMost(clicks - 1, low)).toBeCloseTo(0.025, 2);
  expect(atMost(clicks, high)).toBeCloseTo(0.025, 2);
});

test('a verdict goes by the place, not by the CTR, and needs enough clicks', () => {
  const judged = judge(
    [
      item('lucky', 3, 3, 0.1),
      item('first', 1000, 150, 200),
      item('plain', 1000, 55, 50),
      item('buried', 1000, 0, 20),
      item('gem', 1000, 60, 20),
    ],
    0.07,
  );
  expect(judged.map(({ contentId, verdict, ratio }) => [contentId, verdict, ratio])).toEqual([
    ['gem', 'beats', 3],
    ['plain', 'even', 1.1],
    ['buried', 'trails', 0],
    ['first', 'onTop', 0.75],
    ['lucky', 'unknown', null],
  ]);
});
