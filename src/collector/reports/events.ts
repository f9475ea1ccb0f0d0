import type { Readable } from 'node:stream';
import type { StoredEvent } from '../../protocol/reports.js';
import { type EventRecord, RECORD_COLUMNS, toEvent } from '../store/event-row.js';
import { type Sql, sql } from '../store/sql.js';
import type { Store } from '../store/store.js';
import { MINUTE_MS } from '../time.js';

export const selectRecords = (where: Sql): Sql => sql`SELECT ${RECORD_COLUMNS} FROM events WHERE ${where}`;

export async function* exportNdjson(store: Store, where: Sql): AsyncGenerator<Buffer> {
  for await (const records of store.stream<EventRecord>(selectRecords(where))) {
    yield Buffer.from(records.map((record) => `${JSON.stringify(toEvent(record))}\n`).join(''));
  }
}

export const exportParquet = (store: Store, where: Sql): Promise<Readable> =>
  store.parquet(selectRecords(where));

/** Finds where the last rows begin before it reads them, so that only `seq` is sorted. */
export async function latestEvents(store: Store, where: Sql, limit: number): Promise<StoredEvent[]> {
  const lastSince = (seq: number): Promise<{ seq: number }[]> =>
    store.query(
      sql`SELECT seq FROM events WHERE ${where} AND seq >= ${seq} ORDER BY seq DESC LIMIT ${limit}`,
    );
  // A live view asks often, and on a busy site the last minute is all that needs reading.
  const recent = await lastSince((Date.now() - MINUTE_MS) * 1000);
  const last = recent.length === limit ? recent : await lastSince(0);
  const first = last.at(-1);
  if (!first) return [];
  const records = await store.query<EventRecord>(
    sql`${selectRecords(sql`${where} AND seq >= ${first.seq}`)} ORDER BY seq DESC LIMIT ${limit}`,
  );
  return records.map(toEvent);
}
