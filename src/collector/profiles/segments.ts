import * as v from 'valibot';
import { MAX_NAME_LENGTH } from '../../protocol/limits.js';
import { Refusal } from '../errors.js';
import { sql } from '../store/sql.js';
import { writeState } from '../store/state.js';
import type { Store } from '../store/store.js';
import { validate } from '../validate.js';

const KEY_PREFIX = 'segment:';
const MAX_SEGMENTS = 50;
const MAX_RULES = 5;

const text = v.optional(v.pipe(v.string(), v.maxLength(MAX_NAME_LENGTH)));
const count = v.optional(v.pipe(v.number(), v.safeInteger(), v.minValue(0)));

const RULE = v.pipe(
  v.strictObject({
    type: text,
    actionType: text,
    collection: text,
    contentId: text,
    name: text,
    scope: text,
    value: text,
    withinDays: v.optional(v.pipe(v.number(), v.gtValue(0), v.maxValue(36_500))),
    atLeast: count,
    atMost: count,
  }),
  v.check(({ atLeast = 0, atMost = Infinity }) => atLeast <= atMost, 'atLeast is greater than atMost'),
);

const SEGMENT = v.strictObject({
  match: v.optional(v.picklist(['all', 'any']), 'all'),
  rules: v.pipe(v.array(RULE), v.minLength(1), v.maxLength(MAX_RULES)),
});

const NAME = v.pipe(
  v.string(),
  v.regex(
    /^[\p{L}\p{N}_. -]{1,64}$/u,
    'A segment\'s name is up to 64 letters, digits, spaces, "_", "." or "-".',
  ),
);

export type Rule = v.InferOutput<typeof RULE>;
export type Segment = { name: string } & v.InferOutput<typeof SEGMENT>;

export async function listSegments(store: Store): Promise<Segment[]> {
  const rows = await store.query<{ value: string }>(
    sql`SELECT value FROM state WHERE key LIKE ${`${KEY_PREFIX}%`} ORDER BY key`,
  );
  return rows.map(({ value }) => JSON.parse(value));
}

export async function saveSegment(store: Store, name: string, definition: unknown): Promise<Segment> {
  const segment = { name: validate(NAME, name), ...validate(SEGMENT, definition) };
  const others = (await listSegments(store)).filter((other) => other.name !== name);
  if (others.length >= MAX_SEGMENTS) throw new Refusal(`There can be at most ${MAX_SEGMENTS} segments.`);
  await writeState(store, KEY_PREFIX + name, segment);
  return segment;
}

export const deleteSegment = (store: Store, name: string): Promise<void> =>
  store.remove('state', sql`key = ${KEY_PREFIX + name}`);
