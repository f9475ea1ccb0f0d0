// The collector and the dashboard must agree on when a day begins.
export const DAY_MS = 86_400_000;

export interface Clock {
  /** Milliseconds east of UTC at a time. */
  offsetAt(time: number): number;
}

/** Throws for a name that is no time zone's. */
export function clockOf(timeZone: string): Clock {
  const { format } = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  return {
    offsetAt(time) {
      const [, sign, hours = 0, minutes = 0, seconds = 0] =
        /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(format(time)) ?? [];
      return (
        (sign === '+' ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) || 0
      );
    },
  };
}

/** When the zone's clocks first show a time, given as if in UTC. One that they skip is moved on by the gap. */
export function instantOf(clockTime: number, { offsetAt }: Clock): number {
  const [earlier, later] = [offsetAt(clockTime - DAY_MS), offsetAt(clockTime + DAY_MS)];
  const fitting = [earlier, later].find((offset) => offsetAt(clockTime - offset) === offset);
  return clockTime - (fitting ?? earlier);
}
