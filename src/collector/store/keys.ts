const halves = new Int32Array(2);
const whole = new BigInt64Array(halves.buffer);

function avalanche(state: number): number {
  let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/**
 * A 64-bit hash that stands for an id in joins and distinct counts, where integers are several times faster
 * than text. No id gives 0. Keys are stored, so this function can never change.
 */
export function keyOf(id: string): bigint {
  if (!id) return 0n;
  let low = 0x243f6a88;
  let high = 0x13198a2e;
  for (let index = 0; index < id.length; index++) {
    low = Math.imul(low ^ id.charCodeAt(index), 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high + low, 0x27d4eb2f);
    high ^= high >>> 13;
    low = (low + high) | 0;
  }
  halves[0] = avalanche(low);
  halves[1] = avalanche(high ^ low);
  return whole[0] as bigint;
}

export function lowHalf(key: bigint): number {
  whole[0] = key;
  return halves[0] as number;
}

export function highHalf(key: bigint): number {
  whole[0] = key;
  return halves[1] as number;
}
