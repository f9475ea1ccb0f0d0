import { textField } from '../store/functions.js';
import { keyOf } from '../store/keys.js';
import { sql } from '../store/sql.js';
import type { Store } from '../store/store.js';
import { DAY_MS } from '../time.js';
import { listSegments, type Rule, type Segment } from './segments.js';

/** A visitor with more events than this is judged on the latest. */
const MAX_HISTORY = 20_000;

const MATCHED_FIELDS = ['type', 'actionType', 'collection', 'contentId', 'name', 'scope', 'value'] as const;

type PastEvent = { time: number } & Record<(typeof MATCHED_FIELDS)[number], string>;

interface Profile {
  id: string | null;
  segments: string[];
}

function holds(rule: Rule, history: PastEvent[]): boolean {
  const { withinDays = Infinity, atMost = Infinity, atLeast = rule.atMost === undefined ? 1 : 0 } = rule;
  const since = Date.now() - withinDays * DAY_MS;
  const fields = MATCHED_FIELDS.filter((field) => rule[field] !== undefined);
  const matches = history.filter(
    (event) => event.time >= since && fields.every((field) => event[field] === rule[field]),
  );
  return matches.length >= atLeast && matches.length <= atMost;
}

const belongsTo = ({ match, rules }: Segment, history: PastEvent[]): boolean =>
  rules[match === 'all' ? 'every' : 'some']((rule) => holds(rule, history));

/** Found by the random visitor id alone: a user id can be guessed, and this answer needs no secret. */
export async function readProfile(store: Store, apiKey: string, anonUserId: string): Promise<Profile> {
  const history = await store.query<PastEvent>(sql`
    SELECT time, type, action_type AS "actionType", collection, content_id AS "contentId",
      ${textField('name')} AS name, ${textField('scope')} AS scope, ${textField('value')} AS value
    FROM events WHERE visitor_key = ${keyOf(anonUserId)} AND anon_user_id = ${anonUserId} AND api_key = ${apiKey}
    ORDER BY time DESC LIMIT ${MAX_HISTORY}`);
  if (history.length === 0) return { id: null, segments: [] };
  const segments = (await listSegments(store)).filter((segment) => belongsTo(segment, history));
  return { id: anonUserId, segments: segments.map(({ name }) => name) };
}
