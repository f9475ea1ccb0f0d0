export interface ActivityRules {
  timeIn: number;
  timeOut: number;
}

export interface Durations {
  durationMs: number;
  activeMs: number;
}

export interface ActivityClock {
  signalActive(now: number, persistent: boolean): void;
  signalInactive(now: number): void;
  read(now: number): Durations;
  /** Leaves out what a time-out could take back, so that no later reading is lower. */
  readSettled(now: number): Durations;
}

/** Total and active time for one view. A time-out is worked out when next asked, so it needs no timer. */
export function createActivityClock(startedAt: number, { timeIn, timeOut }: ActivityRules): ActivityClock {
  let confirmedMs = 0;
  let last: { state: 'new' | 'active' | 'persistent' | 'inactive'; at: number } = {
    state: 'new',
    at: startedAt,
  };

  function activeMsAt(now: number): number {
    const gap = now - last.at;
    const counts = last.state === 'persistent' || (last.state === 'active' && gap <= timeOut);
    return confirmedMs + (counts ? gap : 0);
  }

  function rounded(now: number, activeMs: number): Durations {
    const durationMs = Math.round(now - startedAt);
    // A sum of fractions can round one above the whole.
    return { durationMs, activeMs: Math.min(Math.round(activeMs), durationMs) };
  }

  return {
    signalActive(now, persistent) {
      const isInTime = last.state === 'new' && now - startedAt <= timeIn;
      confirmedMs = isInTime ? now - startedAt : activeMsAt(now);
      last = { state: persistent ? 'persistent' : 'active', at: now };
    },
    signalInactive(now) {
      confirmedMs = activeMsAt(now);
      last = { state: 'inactive', at: now };
    },
    read: (now) => rounded(now, activeMsAt(now)),
    readSettled: (now) => rounded(now, last.state === 'persistent' ? activeMsAt(now) : confirmedMs),
  };
}
