import { instantOf } from '../../protocol/clock.js';
import { Refusal } from '../errors.js';
import { DAY_MS, HOUR_MS, MAX_TIME, MINUTE_MS } from '../time.js';
import type { Zone } from './zone.js';

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[-+ ]\d\d:?\d\d)?)?$/;
const DATE_WITHOUT_DASHES = /^(19|20)\d\d((0[1-9]|1[0-2])([0-3]\d([0-2]\d([0-5]\d){0,2})?)?)?$/;

const EXPECTED = 'must be epoch milliseconds or an ISO 8601 time, such as 2026-01-31T12:00Z';

const isOurAge = (time: number): boolean => time > Date.UTC(2010, 0) && time < Date.UTC(2100, 0);

/** What a number is more likely to be than milliseconds. The smallest stand for the beginning, and huge ones for no end. */
function likelierMeaning(digits: string): string | undefined {
  const number = Number(digits);
  if (DATE_WITHOUT_DASHES.test(digits)) return 'a date without its dashes';
  if (number > 1000 && number < 1e11) return number < 1e8 ? 'a time in January 1970' : 'seconds';
  if (isOurAge(number / 1e3)) return 'microseconds';
  if (isOurAge(number / 1e6)) return 'nanoseconds';
}

/** A time without a zone is read in the one given. An unescaped `+` arrives as a space. */
export function parseTime(name: string, text: string, zone: Zone): number {
  if (/^\d+$/.test(text)) {
    const meaning = likelierMeaning(text);
    if (meaning) throw new Refusal(`${name}: ${EXPECTED}. ${text} looks like ${meaning}.`);
    return Math.min(Number(text), MAX_TIME);
  }
  const [, date = '', time = '00:00', ownZone] = ISO_TIME.exec(text) ?? [];
  const parsed = Date.parse(`${date}T${time}${ownZone?.replace(' ', '+') ?? 'Z'}`);
  if (Number.isNaN(parsed) || !new Date(date).toJSON()?.startsWith(date))
    throw new Refusal(`${name}: ${EXPECTED}`);
  return ownZone ? parsed : instantOf(parsed, zone);
}

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, min: MINUTE_MS, h: HOUR_MS, d: DAY_MS };

export function parseWindow(name: string, text: string): number {
  const [, amount, unit = ''] = /^(\d{1,7}(?:\.\d+)?)(ms|s|min|h|d)$/.exec(text) ?? [];
  if (!amount) throw new Refusal(`${name}: must be a duration such as 30min, 24h or 7d`);
  return Math.round(Number(amount) * (UNIT_MS[unit] ?? 0));
}
