// Time zones are worked out here and handed to the database as numbers, so that both engines follow the same rules.
import { type Clock, clockOf } from '../../protocol/clock.js';
import { Refusal } from '../errors.js';
import { choices } from '../near-miss.js';
import { joinSql, raw, type Sql, sql } from '../store/sql.js';
import { DAY_MS } from '../time.js';

/** No zone has changed its clocks twice within this. */
const SEARCH_STEP_MS = 4 * DAY_MS;

/** Node also takes `BST` and the like, and for zones that nobody would expect. */
const ABBREVIATION = /^(?!UTC|GMT|CET|EET|MET|WET)[a-z]{3}$/i;

export interface Zone extends Clock {
  /** The offset at the column `time`. */
  offset: Sql;
}

export const fixedZone = (offsetMs: number): Zone => ({
  offsetAt: () => offsetMs,
  offset: raw(`(${offsetMs})`),
});

function canonicalName(name: string): string {
  try {
    if (!ABBREVIATION.test(name))
      return new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
  } catch {}
  const zones = ['UTC', ...Intl.supportedValuesOf('timeZone')];
  throw new Refusal(`timeZone: is not an IANA name. ${choices(name, 'zones', zones)}`);
}

function createZone({ offsetAt }: Clock, until: number): Zone {
  // Latest first, so that recent events meet their case at once.
  const cases: Sql[] = [];
  let offset = offsetAt(until);
  for (let end = until; end > 0; end -= SEARCH_STEP_MS) {
    let [before, after] = [end - SEARCH_STEP_MS, end];
    if (offsetAt(before) === offset) continue;
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (offsetAt(middle) === offset) after = middle;
      else before = middle;
    }
    cases.push(raw(`WHEN time >= ${after} THEN ${offset}`));
    offset = offsetAt(before);
  }
  const earliest = raw(`(${offset})`);
  return {
    offsetAt,
    offset: cases.length > 0 ? sql`(CASE ${joinSql(cases, ' ')} ELSE ${earliest} END)` : earliest,
  };
}

const zones = new Map<string, { until: number; zone: Zone }>();

export function zoneNamed(name: string): Zone {
  const timeZone = canonicalName(name);
  if (timeZone === 'UTC') return fixedZone(0);
  // No event is later than now.
  const until = (Math.floor(Date.now() / DAY_MS) + 2) * DAY_MS;
  let known = zones.get(timeZone);
  if (known?.until !== until) {
    known = { until, zone: createZone(clockOf(timeZone), until) };
    zones.set(timeZone, known);
  }
  return known.zone;
}
