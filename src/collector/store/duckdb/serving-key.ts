// The key stands for one content and insertion in one session, so that billing finds repeats without reading their text.
import type { DuckDBConnection } from '@duckdb/node-api';
import type { EventRow } from '../event-row.js';
import { keyOf } from '../keys.js';

/** The lengths keep the parts apart, whatever they hold. The text is taken as it is stored, with no lone surrogate. */
export function servingKeyOf({ type, session_id, content_id, insertion_id }: EventRow): bigint {
  if (type !== 'impression' || !session_id || !insertion_id) return 0n;
  const lengths = `${Buffer.byteLength(session_id)} ${Buffer.byteLength(content_id)} `;
  return keyOf(lengths + session_id.toWellFormed() + content_id.toWellFormed() + insertion_id.toWellFormed());
}

/** The same for a stored row. Needs `defineKeyOf`. */
export const SERVING_KEY = `CASE WHEN type = 'impression' AND session_id <> '' AND insertion_id <> ''
  THEN key_of(concat(strlen(session_id), ' ', strlen(content_id), ' ', session_id, content_id, insertion_id)) ELSE 0 END`;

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
