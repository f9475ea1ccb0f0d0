const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');

const randomWords = /* @__PURE__ */ new Uint32Array(2);
let lastTime = 0;
let sequence = 0;

/**
 * A UUIDv7. Ids made within one millisecond sort in the order they were made (up to 4,096 of them).
 * Built on `getRandomValues` because plain-HTTP pages have no `crypto.randomUUID`.
 */
export function uuidAt(time: number): string {
  sequence = time === lastTime ? (sequence + 1) % 4096 : 0;
  lastTime = time;
  const [high = 0, low = 0] = crypto.getRandomValues(randomWords);
  const stamp = hex(time, 12);
  const variantAndRandom = hex(0x80000000 + (high >>> 2), 8) + hex(low, 8);
  const tail = `${variantAndRandom.slice(0, 4)}-${variantAndRandom.slice(4)}`;
  return `${stamp.slice(0, 8)}-${stamp.slice(8)}-7${hex(sequence, 3)}-${tail}`;
}

/** The id of a snapshot's nth item: the same on whichever thread works it out. */
export const deriveId = (snapshotId: string, index: number): string =>
  snapshotId.slice(0, -4) + hex(index, 4);

/** Sorts oldest first. */
export const byId = (first: { id: string }, second: { id: string }): number =>
  first.id < second.id ? -1 : 1;
