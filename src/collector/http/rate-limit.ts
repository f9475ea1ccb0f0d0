import { Refusal } from '../errors.js';

const WINDOW_SECONDS = 5;
const MAX_ADDRESSES = 100_000;

/** Gives a function that counts a request and throws once its address has had its share of the window. */
export function createRateLimit(perSecond: number): (address: string) => void {
  const counts = new Map<string, number>();
  let windowEnd = 0;
  return (address) => {
    if (perSecond === 0) return;
    const now = performance.now();
    if (now >= windowEnd || counts.size >= MAX_ADDRESSES) {
      counts.clear();
      windowEnd = now + WINDOW_SECONDS * 1000;
    }
    const count = (counts.get(address) ?? 0) + 1;
    counts.set(address, count);
    if (count > perSecond * WINDOW_SECONDS) throw new Refusal('Too many requests from this address.', 429);
  };
}
