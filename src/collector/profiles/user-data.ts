import { Refusal } from '../errors.js';
import { joinSql, type Sql, sql } from '../store/sql.js';
import type { Store } from '../store/store.js';

/**
 * The condition that picks one person's events. A user's include what their browsers sent while signed out,
 * but not what another user did in the same browser.
 */
export async function eventsOfUser(
  store: Store,
  { userId, anonUserId }: Record<string, string>,
): Promise<Sql> {
  if (anonUserId && !userId) return sql`anon_user_id = ${anonUserId}`;
  if (!userId || anonUserId) throw new Refusal('Give either userId or anonUserId.');
  // Read first, because a delete on a cluster runs on each shard and would see only that shard's links.
  const browsers = await store.query<{ id: string }>(
    sql`SELECT DISTINCT anon_user_id AS id FROM events WHERE user_id = ${userId} AND anon_user_id <> ''`,
  );
  if (browsers.length === 0) return sql`user_id = ${userId}`;
  const ids = joinSql(
    browsers.map(({ id }) => id),
    ', ',
  );
  return sql`(user_id = ${userId} OR (user_id = '' AND anon_user_id IN (${ids})))`;
}
