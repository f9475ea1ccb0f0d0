import { expect, test } from 'vitest';
import { tempDir } from '../../testing/collector.js';
import { sql, staged } from '../sql.js';
import { openDuckDb } from './store.js';

test('a stream that is abandoned gives up its stages at once', async () => {
  const store = await openDuckDb(tempDir());
  const held = async () =>
    (
      await store.query(
        sql`SELECT memory_usage_bytes AS bytes FROM duckdb_memory() WHERE tag = 'IN_MEMORY_TABLE'`,
      )
    )[0].bytes;
  const before = await held();
  for await (const _ of store.stream(sql`SELECT * FROM ${staged(sql`SELECT * FROM range(100000)`)}`)) {
    expect(await held()).toBeGreaterThan(before);
    break;
  }
  expect(await held()).toBe(before);
  await store.close();
});
