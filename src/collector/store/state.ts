import { toJson } from './json.js';
import { sql } from './sql.js';
import type { Store } from './store.js';

export async function readState<Value>(store: Store, key: string): Promise<Value | undefined> {
  const [row] = await store.query<{ value: string }>(sql`SELECT value FROM state WHERE key = ${key}`);
  return row && JSON.parse(row.value);
}

export const writeState = (store: Store, key: string, value: unknown): Promise<void> =>
  store.put('state', [{ key, value: toJson(value) }]);
