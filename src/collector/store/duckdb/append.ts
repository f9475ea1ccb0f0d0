// The driver's appender is a native call for each value, which costs more than parsing the batch. So rows cross as
// one text that DuckDB splits, or as JSON if a value holds a separator itself.
import type { DuckDBConnection, DuckDBPreparedStatement } from '@duckdb/node-api';
import type { EventRow } from '../event-row.js';
import { toJson } from '../json.js';
import { SERVING_KEY } from './schema.js';

const BETWEEN_ROWS = '\x1e';
const BETWEEN_VALUES = '\x1f';

/** Gives a function that commits rows to `events`. Its calls must not overlap. */
export async function createAppend(
  connection: DuckDBConnection,
): Promise<(rows: EventRow[]) => Promise<void>> {
  // A row's members are in the order of these. A number that is null crosses as no text, which casts to NULL.
  const table = await connection.run('SELECT * EXCLUDE serving_key FROM events LIMIT 0');
  const values = table
    .columnNames()
    .map((name, index) => `TRY_CAST(fields[${index + 1}] AS ${table.columnType(index)}) AS "${name}"`);
  const insertFrom = (fields: string): Promise<DuckDBPreparedStatement> =>
    connection.prepare(
      `INSERT INTO events SELECT *, ${SERVING_KEY} FROM (SELECT ${values.join()} FROM (SELECT ${fields} AS fields))`,
    );
  const fromText = await insertFrom(
    `string_split(unnest(string_split($1::VARCHAR, '${BETWEEN_ROWS}')), '${BETWEEN_VALUES}')`,
  );
  const fromJson = await insertFrom(`unnest(from_json($1::VARCHAR, '[["VARCHAR"]]'))`);
  const value = `[^\0${BETWEEN_ROWS}${BETWEEN_VALUES}]*`;
  const plainLine = new RegExp(`^${value}(?:${BETWEEN_VALUES}${value}){${values.length - 1}}$`);

  return async (rows) => {
    if (rows.length === 0) return;
    const lines = rows.map((row) => Object.values(row).join(BETWEEN_VALUES));
    const [insert, text] = lines.every((line) => plainLine.test(line))
      ? [fromText, lines.join(BETWEEN_ROWS)]
      : [fromJson, toJson(rows.map((row) => Object.values(row).map((field) => String(field ?? ''))))];
    insert.bindVarchar(1, text);
    await insert.run();
  };
}
