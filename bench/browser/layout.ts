// The feed's geometry and the scroll script, which the page plays and the driver checks the trackers against.
export const VIEWPORT = { width: 1280, height: 850 };
export const COLUMNS = 4;
export const ROW_HEIGHT = 200;
export const SECTION_ITEMS = 20;

export const RULE = { ratio: 0.5, timeMs: 1000 };
export const REST_MS = 1350;

/** A movement, of a fixed number of frames so that every tracker sees the same ones, and then a rest. */
export interface Leg {
  top: number;
  frames: number;
  /** Slow enough that all it passes counts. In a fling, no item is in view for more than two frames. */
  isReading: boolean;
}

export function legsFor(items: number): Leg[] {
  const rows = items / COLUMNS;
  // The row at the top edge is then 35% in view, and must not count.
  const cutting = (row: number): number => (row + 0.65) * ROW_HEIGHT;
  return [
    { top: 0, frames: 0, isReading: true },
    { top: cutting(5), frames: 120, isReading: true },
    { top: cutting(rows / 2), frames: 90, isReading: false },
    { top: cutting(rows - 6), frames: 90, isReading: false },
  ];
}

export const idOf = (index: number): string => `sku-${100_000 + ((index * 7919) % 900_000)}`;

/** The ids that these legs show for long enough. */
export function idsSeenOn(legs: Leg[]): Set<string> {
  const ids = new Set<string>();
  legs.forEach(({ top, isReading }, leg) => {
    const from = isReading ? (legs[leg - 1]?.top ?? 0) : top;
    const firstRow = Math.ceil(from / ROW_HEIGHT - 1 + RULE.ratio);
    const lastRow = Math.floor((top + VIEWPORT.height) / ROW_HEIGHT - RULE.ratio);
    for (let index = firstRow * COLUMNS; index < (lastRow + 1) * COLUMNS; index++) ids.add(idOf(index));
  });
  return ids;
}
