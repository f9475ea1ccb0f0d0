import type { DuckDBConnection } from '@duckdb/node-api';
import { createProgress, refuseNewerSchema } from '../migrate.js';
import {
  ADDED_IN_VERSION_2,
  MAX_VECTOR_WEIGHT,
  ROW_BYTES,
  ROWS_PER_VECTOR,
  VERSION_1,
  VERSION_2,
} from './schema.js';
import { defineKeyOf } from './serving-key.js';
import { inTransaction, readNumber } from './statements.js';

/** One of DuckDB's row groups, or less where the events are long. */
const ROWS_PER_MOVE = 122_880;
const BYTES_PER_MOVE = 80e6;

/** About what `weightOf` gives. */
const WEIGHT = `${ROW_BYTES} + if(strlen(rest) > 1000, 6 * (strlen(rest) - strlen(replace(rest, ',', ''))), 0)`;

/** The `seq` at which the next move ends, which is as early as the writer would end a row group. */
async function endOfMove(connection: DuckDBConnection): Promise<number> {
  const first = await readNumber(connection, 'SELECT rowid FROM events_v1 LIMIT 1');
  return readNumber(
    connection,
    `SELECT coalesce(min(seq) FILTER (so_far > ${BYTES_PER_MOVE} OR in_vector > ${MAX_VECTOR_WEIGHT}), max(seq)) FROM (
       SELECT seq, sum(weight) OVER (ORDER BY seq ROWS UNBOUNDED PRECEDING) AS so_far,
         sum(weight) OVER (ORDER BY seq ROWS ${ROWS_PER_VECTOR} PRECEDING) AS in_vector
       FROM (SELECT seq, ${WEIGHT} AS weight FROM events_v1 WHERE rowid BETWEEN ${first} AND ${first + ROWS_PER_MOVE - 1})
     )`,
  );
}

/** Each part leaves the old table as it enters the new, so a kill loses nothing and the file does not double. */
async function moveEvents(connection: DuckDBConnection): Promise<void> {
  const count = (table: string): Promise<number> => readNumber(connection, `SELECT count(*) FROM ${table}`);
  let moved = await count('events');
  const total = moved + (await count('events_v1'));
  const report = createProgress(total);
  await defineKeyOf(connection);
  for (report(moved); moved < total; report(moved)) {
    const part = `events_v1 WHERE seq <= ${await endOfMove(connection)}`;
    await inTransaction(connection, async () => {
      await connection.run(`INSERT INTO events SELECT *, ${ADDED_IN_VERSION_2} FROM ${part}`);
      moved += (await connection.run(`DELETE FROM ${part}`)).rowsChanged;
    });
    await connection.run('CHECKPOINT');
  }
  await connection.run('DROP TABLE events_v1');
}

/** The version is raised before the events are moved, so that an older release refuses a half-moved database. */
export async function migrateDuckDb(connection: DuckDBConnection): Promise<void> {
  await connection.run('CREATE TABLE IF NOT EXISTS migrations (version INTEGER)');
  const current = await readNumber(connection, 'SELECT coalesce(max(version), 0) FROM migrations');
  refuseNewerSchema(current);
  for (const [index, statements] of [VERSION_1, VERSION_2].entries()) {
    if (index < current) continue;
    await inTransaction(connection, () =>
      connection.run(`${statements} INSERT INTO migrations VALUES (${index + 1})`),
    );
  }
  if (await readNumber(connection, "SELECT count(*) FROM duckdb_tables() WHERE table_name = 'events_v1'")) {
    await moveEvents(connection);
    await connection.run('CHECKPOINT');
  }
}
