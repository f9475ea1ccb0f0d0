export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** The latest time that a `Date` can hold. */
export const MAX_TIME = 8.64e15;
