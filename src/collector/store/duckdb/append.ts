import type { DuckDBConnection } from '@duckdb/node-api';
import type { EventRow } from '../event-row.js';
import { servingKeyOf } from './serving-key.js';
import { inTransaction } from './statements.js';

/** Commits rows to `events`. A row's members are in the order of the table's columns. */
export async function appendEvents(connection: DuckDBConnection, rows: EventRow[]): Promise<void> {
  if (rows.length === 0) return;
  await inTransaction(connection, async () => {
    const appender = await connection.createAppender('events');
    try {
      for (const row of rows) {
        for (const column in row) {
          const value = row[column as keyof EventRow];
          if (typeof value === 'string') appender.appendVarchar(value);
          else if (typeof value === 'number') appender.appendDouble(value);
          else if (value === null) appender.appendNull();
          else appender.appendBigInt(value);
        }
        appender.appendBigInt(servingKeyOf(row));
        appender.endRow();
      }
      appender.flushSync();
    } finally {
      appender.closeSync();
    }
  });
}
