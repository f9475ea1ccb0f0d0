import { createHash } from 'node:crypto';

export interface Random {
  between(low: number, high: number): number;
  chance(share: number): boolean;
  pick<Item>(items: readonly Item[]): Item;
  /** A whole number that is mostly near `typical`, and now and then several times it, as durations are. */
  around(typical: number): number;
  id(): string;
}

/** The same seed always gives the same draws. */
export function createRandom(seed: string): Random {
  let state = createHash('sha256').update(seed).digest().readUInt32BE() || 1;
  let idCount = 0;

  /** A 32-bit xorshift. */
  function fraction(): number {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  }

  return {
    between: (low, high) => low + fraction() * (high - low),
    chance: (share) => fraction() < share,
    pick: <Item>(items: readonly Item[]) => items[Math.floor(fraction() * items.length)] as Item,
    around: (typical) => Math.round(typical * Math.exp(fraction() + fraction() + fraction() - 1.5)),
    id: () => `${seed}-${idCount++}`,
  };
}
