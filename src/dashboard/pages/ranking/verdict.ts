import type { ReportRows } from '../../../protocol/reports.js';

const Z_95 = 1.96;
/** Below this, one keen visitor could make the difference. */
const MIN_CLICKS = 10;
/** An item is on top when its places are clicked this much more than the average place. */
const WELL_PLACED = 1.1;

/** From best to worst. */
export const VERDICTS = {
  beats: 'Beats its position',
  even: 'No clear difference',
  trails: 'Trails its position',
  onTop: 'Only sits on top',
  unknown: 'Too few clicks to tell',
};

export interface Judged {
  contentId: string;
  impressions: number;
  clicks: number;
  ctr: number;
  expected: number;
  /** Clicks over expected clicks, with its 95% range. `null` where there are too few to tell. */
  ratio: number | null;
  low: number;
  high: number;
  verdict: keyof typeof VERDICTS;
}

/** Byar's approximation to the 95% limits of a Poisson count. */
export function limitsOf(clicks: number): [low: number, high: number] {
  const limit = (count: number, z: number): number =>
    count * (1 - 1 / (9 * count) + z / (3 * Math.sqrt(count))) ** 3;
  return [clicks === 0 ? 0 : limit(clicks, -Z_95), limit(clicks + 1, Z_95)];
}

/** In the order of the verdicts, and then of the ratio. `usualRate` is the CTR of all items together. */
export function judge(rows: ReportRows['breakdown'][], usualRate: number): Judged[] {
  const judged = rows.map(
    ({ contentId, impressions = 0, clicks = 0, expectedClicks: expected = 0 }): Judged => {
      const item = { contentId: String(contentId), impressions, clicks, ctr: clicks / impressions, expected };
      if (Math.max(clicks, expected) < MIN_CLICKS || expected === 0)
        return { ...item, ratio: null, low: 0, high: Infinity, verdict: 'unknown' };
      const [low, high] = limitsOf(clicks).map((limit) => limit / expected) as [number, number];
      const isWellPlaced = expected / impressions > usualRate * WELL_PLACED;
      const below = isWellPlaced ? 'onTop' : 'trails';
      return {
        ...item,
        ratio: clicks / expected,
        low,
        high,
        verdict: low > 1 ? 'beats' : high < 1 ? below : 'even',
      };
    },
  );
  const place = ({ verdict }: Judged): number => Object.keys(VERDICTS).indexOf(verdict);
  return judged.sort((a, b) => place(a) - place(b) || (b.ratio ?? 0) - (a.ratio ?? 0));
}
