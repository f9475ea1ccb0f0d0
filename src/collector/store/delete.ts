import { DAY_MS } from '../time.js';
import { raw, type Sql, sql } from './sql.js';
import type { Store } from './store.js';

/** Gives the number deleted. It counts first, because on ClickHouse even a delete of nothing is a mutation. */
export async function deleteRows(store: Store, table: 'events' | 'tallies', where: Sql): Promise<number> {
  const [found] = await store.query<{ total: number }>(
    sql`SELECT count(*) AS total FROM ${raw(table)} WHERE ${where}`,
  );
  if (found?.total) await store.remove(table, where);
  return found?.total ?? 0;
}

/** Deletes whole UTC days, so that stored data is rewritten once a day however often this runs. */
export async function deleteExpired(store: Store, retentionMs: number): Promise<void> {
  const expired = sql`time < ${Math.floor((Date.now() - retentionMs) / DAY_MS) * DAY_MS}`;
  await deleteRows(store, 'events', expired);
  await deleteRows(store, 'tallies', sql`${expired} AND kind IN ('rejected', 'refused')`);
}
