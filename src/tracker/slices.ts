const SLICE_SIZE = 100;

/**
 * Works through what a page holds at start-up without making a long task. The first slice is taken at once, and all
 * that is left as soon as the visitor presses something, so that no click meets an item that is not tracked yet.
 */
export function inSlices<Value>(values: Value[], take: (slice: Value[]) => void): void {
  const finish = (): void => next(Infinity);
  function next(size: number): void {
    take(values.splice(0, size));
    if (values[0]) setTimeout(() => next(SLICE_SIZE));
    for (const type of ['pointerdown', 'keydown']) {
      (values[0] ? addEventListener : removeEventListener)(type, finish, true);
    }
  }
  next(SLICE_SIZE);
}
