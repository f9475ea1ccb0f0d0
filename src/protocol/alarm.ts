export interface Alarm {
  /** Rings after `delayMs`, unless it is already set to ring sooner. */
  set(delayMs: number): void;
  clear(): void;
}

/** One timer for many deadlines. */
export function createAlarm(ring: () => void): Alarm {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let dueAt = Infinity;

  function clear(): void {
    clearTimeout(timer);
    dueAt = Infinity;
  }

  return {
    set(delayMs) {
      const at = performance.now() + delayMs;
      if (at >= dueAt) return;
      clear();
      dueAt = at;
      timer = setTimeout(() => {
        dueAt = Infinity;
        ring();
      }, Math.ceil(delayMs));
    },
    clear,
  };
}
