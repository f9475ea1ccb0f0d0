import type { DuckDBAppender, DuckDBConnection } from '@duckdb/node-api';
import { MINUTE_MS } from '../../time.js';
import type { EventRow } from '../event-row.js';
import { IdFilters, type SeqRange } from './id-filters.js';
import { inTransaction } from './migrations.js';

/** How far clock correction and a slow network can move a resend's time past its first arrival. */
const RESEND_SLACK_MS = 10 * MINUTE_MS;

const lowHalf = (key: bigint): number => Number(BigInt.asIntN(32, key));
const highHalf = (key: bigint): number => Number(key >> 32n);

async function loadFilters(connection: DuckDBConnection, filters: IdFilters): Promise<void> {
  const excess = await connection.runAndReadAll(
    `SELECT coalesce(max(seq), 0) FROM events
     WHERE rowid <= (SELECT max(rowid) FROM events) - ${filters.capacity}`,
  );
  filters.forgottenSeq = Number(excess.value(0, 0));
  const result = await connection.stream(
    `SELECT (id_key & 4294967295)::DOUBLE, (id_key >> 32)::DOUBLE, seq::DOUBLE FROM events
     WHERE seq > ${filters.forgottenSeq}`,
  );
  for await (const chunk of result) {
    const [lows, highs, seqs] = chunk.getColumns() as [number[], number[], number[]];
    seqs.forEach((seq, row) => {
      filters.add(lows[row] as number, highs[row] as number, seq);
    });
  }
}

async function findStoredIds(
  connection: DuckDBConnection,
  filters: IdFilters,
  rows: EventRow[],
): Promise<Set<unknown>> {
  const forgotten: SeqRange = { firstSeq: 0, lastSeq: filters.forgottenSeq };
  const suspects = new Map<SeqRange, bigint[]>();
  for (const { id_key: key, time } of rows) {
    const ranges = filters.rangesThatMayHold(lowHalf(key), highHalf(key));
    // An event that happened after the forgotten rows were stored cannot be one of them.
    if (time <= forgotten.lastSeq / 1000 + RESEND_SLACK_MS) ranges.push(forgotten);
    for (const range of ranges) {
      if (!suspects.get(range)?.push(key)) suspects.set(range, [key]);
    }
  }
  const stored = new Set<unknown>();
  for (const [{ firstSeq, lastSeq }, keys] of suspects) {
    const found = await connection.runAndReadAll(
      `SELECT id FROM events WHERE seq BETWEEN ${firstSeq} AND ${lastSeq} AND id_key IN (${keys.join()})`,
    );
    for (const [id] of found.getRows()) stored.add(id);
  }
  return stored;
}

/** A row's members are in the order of the table's columns. */
function appendRow(appender: DuckDBAppender, row: EventRow): void {
  for (const value of Object.values(row)) {
    if (typeof value === 'string') appender.appendVarchar(value);
    else if (typeof value === 'number') appender.appendDouble(value);
    else if (value === null) appender.appendNull();
    else appender.appendBigInt(value);
  }
  appender.endRow();
}

/** Gives a function that commits the events that are new. Its calls must not overlap. */
export async function createEventWriter(
  connection: DuckDBConnection,
  filters = new IdFilters(),
): Promise<(rows: EventRow[]) => Promise<void>> {
  await loadFilters(connection, filters);
  return async (rows) => {
    const taken = await findStoredIds(connection, filters, rows);
    const fresh = rows.filter(({ id }) => !taken.has(id) && taken.add(id));
    if (fresh.length === 0) return;
    // Before the commit: a filter may claim too much, but never too little.
    for (const { id_key: key, seq } of fresh) filters.add(lowHalf(key), highHalf(key), seq);
    await inTransaction(connection, async () => {
      const appender = await connection.createAppender('events');
      try {
        for (const row of fresh) appendRow(appender, row);
      } finally {
        appender.closeSync();
      }
    });
  };
}
