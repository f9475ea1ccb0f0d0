export interface PingSchedule {
  /** Waits for the next interval, unless it is waiting already. */
  resume(): void;
  pause(): void;
}

/** Goes through the intervals and repeats the last. Each is off by up to `deviation` of its length. */
export function createPingSchedule(intervals: number[], deviation: number, ping: () => void): PingSchedule {
  let sent = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function resume(): void {
    const interval = intervals[sent] ?? intervals.at(-1);
    if (timer || !interval) return;
    const fire = (): void => {
      timer = undefined;
      sent++;
      // First, so that a listener that stops the view on this ping also cancels the next.
      resume();
      ping();
    };
    timer = setTimeout(fire, interval * (1 + deviation * (2 * Math.random() - 1)));
  }

  return {
    resume,
    pause() {
      clearTimeout(timer);
      timer = undefined;
    },
  };
}
