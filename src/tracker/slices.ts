const SLICE_SIZE = 100;

const unfinished = new Set<(size: number) => void>();

/** Works through what a page holds at start-up without making a long task. */
export function inSlices<Value>(
  values: Value[],
  take: (slice: Value[]) => void,
  firstSize = SLICE_SIZE,
): void {
  function next(size: number): void {
    take(values.splice(0, size));
    if (values[0]) {
      unfinished.add(next);
      setTimeout(() => next(SLICE_SIZE));
    } else unfinished.delete(next);
  }
  next(firstSize);
}

/** Takes all that is left now, so that no click meets an item that is not tracked yet. */
export function finishSlices(): void {
  for (const next of unfinished) next(Infinity);
}
