import { type Clock, clockOf, instantOf } from '../protocol/clock.js';

const formatIn = (timeZone: string, options: Intl.DateTimeFormatOptions): ((time: number) => string) =>
  new Intl.DateTimeFormat(undefined, { ...options, timeZone }).format;

/** A browser that cannot tell its zone says `Etc/Unknown`, or gives an offset. */
export function browserZone(): string {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  return /^(?!Etc\/Unknown)[A-Z]/.test(timeZone ?? '') ? timeZone : 'UTC';
}

/** Days, months and written times in one time zone. */
export class Calendar {
  readonly clock;
  readonly shortClock;
  readonly day;
  readonly date;
  readonly dateTime;
  /** To the second, and with the zone. */
  readonly moment;
  private readonly offsets: Clock;

  constructor(readonly timeZone: string = browserZone()) {
    try {
      this.offsets = clockOf(timeZone);
    } catch (cause) {
      throw new Error(`“${timeZone}” is not a time zone.`, { cause });
    }
    this.clock = formatIn(timeZone, { timeStyle: 'medium' });
    this.shortClock = formatIn(timeZone, { timeStyle: 'short' });
    this.day = formatIn(timeZone, { month: 'short', day: 'numeric' });
    this.date = formatIn(timeZone, { dateStyle: 'medium' });
    this.dateTime = formatIn(timeZone, { dateStyle: 'medium', timeStyle: 'short' });
    this.moment = formatIn(timeZone, { dateStyle: 'medium', timeStyle: 'long' });
  }

  /** What the zone's clocks show, as `YYYY-MM-DDTHH:MM:SS`. */
  written(time: number): string {
    return new Date(this.wallTime(time)).toISOString().slice(0, 19);
  }

  /** Reads an ISO 8601 date or time. One without a zone is read in this one. */
  read(text: string): number {
    const [, date = '', time = '00:00', zone] =
      /^(\d{4}-\d\d-\d\d)(?:T([\d:.]+)(Z|[-+ ]\d\d:\d\d)?)?$/.exec(text) ?? [];
    const parsed = Date.parse(`${date}T${time}${zone?.replace(' ', '+') ?? 'Z'}`);
    if (Number.isNaN(parsed) || !new Date(date).toJSON()?.startsWith(date))
      throw new Error(`“${text}” is not a date.`);
    return zone ? parsed : instantOf(parsed, this.offsets);
  }

  /** The same time on the clock, some days later. */
  addDays(time: number, days: number): number {
    const wall = new Date(this.wallTime(time));
    return instantOf(wall.setUTCDate(wall.getUTCDate() + days), this.offsets);
  }

  startOfDay(time: number, daysLater = 0): number {
    const wall = new Date(this.wallTime(time));
    wall.setUTCHours(0, 0, 0, 0);
    return instantOf(wall.setUTCDate(wall.getUTCDate() + daysLater), this.offsets);
  }

  startOfMonth(time: number, monthsLater = 0): number {
    const wall = new Date(this.wallTime(time));
    return instantOf(Date.UTC(wall.getUTCFullYear(), wall.getUTCMonth() + monthsLater), this.offsets);
  }

  /** The start of the minute or hour. */
  startOf(time: number, stepMs: number): number {
    return time - (this.wallTime(time) % stepMs);
  }

  private wallTime(time: number): number {
    return time + this.offsets.offsetAt(time);
  }
}
