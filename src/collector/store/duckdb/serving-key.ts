// The key stands for one content and insertion in one session, so that billing finds repeats without reading their text.
import type { DuckDBConnection } from '@duckdb/node-api';
import type { EventRow } from '../event-row.js';
import { keyOf } from '../keys.js';

export const servingKeyOf = (row: EventRow): bigint =>
  row.type === 'impression' && row.session_id && row.insertion_id
    ? keyOf(`${row.session_id}\0${row.content_id}\0${row.insertion_id}`)
    : 0n;

/** The same for a stored row. Needs `defineKeyOf`. */
export const SERVING_KEY = `CASE WHEN type = 'impression' AND session_id <> '' AND insertion_id <> ''
  THEN key_of(concat_ws(chr(0), session_id, content_id, insertion_id)) ELSE 0 END`;

export async function defineKeyOf(connection: DuckDBConnection): Promise<void> {
  const { BIGINT, DuckDBScalarFunction, VARCHAR } = await import('@duckdb/node-api');
  connection.registerScalarFunction(
    DuckDBScalarFunction.create({
      name: 'key_of',
      parameterTypes: [VARCHAR],
      returnType: BIGINT,
      mainFunction(_info, input, output) {
        const texts = input.getColumnVector(0);
        for (let row = 0, rows = input.rowCount; row < rows; row++)
          output.setItem(row, keyOf(String(texts.getItem(row))));
        output.flush();
      },
    }),
  );
}
