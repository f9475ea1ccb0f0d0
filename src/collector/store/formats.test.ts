import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, test } from 'vitest';
import { impression, startTestCollector, tempDir } from '../testing/collector.js';
import { migrationsFor } from './clickhouse/schema.js';
import { MIGRATIONS, migrateDuckDb } from './duckdb/migrations.js';
import { DATABASE_FILE, openDuckDb } from './duckdb/store.js';
import { toRow } from './event-row.js';
import { keyOf } from './keys.js';
import { sql } from './sql.js';

test('what is already in databases does not change: keys, and released migrations', () => {
  const fingerprint = (text) =>
    createHash('sha256').update(text.replace(/\s/g, '')).digest('hex').slice(0, 12);
  expect(['', 'a', 'lamp😀'].map(keyOf)).toMatchInlineSnapshot(`
    [
      0n,
      4343343243614500314n,
      -6689564298312928222n,
    ]
  `);
  expect([MIGRATIONS[0], migrationsFor()[0].join()].map(fingerprint)).toMatchInlineSnapshot(`
    [
      "a67d89333e54",
      "4dd33624626e",
    ]
  `);
});

test("a row's members are the table's columns, in order", async () => {
  const { store } = await startTestCollector();
  const columns = await store.query(sql`DESCRIBE events`);
  expect(Object.keys(toRow(impression(), 0, {}))).toEqual(columns.map((column) => column.column_name));
});

test('a migration runs once and keeps the data, a failed one leaves no trace, and a later schema is refused', async () => {
  const dataDir = tempDir();
  const collector = await startTestCollector({ dataDir });
  await collector.send([impression()]);
  await collector.stop();

  const instance = await DuckDBInstance.create(join(dataDir, DATABASE_FILE));
  const connection = await instance.connect();
  const next = "ALTER TABLE events ADD COLUMN added VARCHAR DEFAULT 'new';";
  await expect(migrateDuckDb(connection, [...MIGRATIONS, `${next} SELECT error('midway')`])).rejects.toThrow(
    'midway',
  );
  for (const _ of [1, 2]) await migrateDuckDb(connection, [...MIGRATIONS, next]);
  expect((await connection.runAndReadAll('SELECT content_id, added FROM events')).getRows()).toEqual([
    ['lamp', 'new'],
  ]);
  connection.closeSync();
  instance.closeSync();

  await expect(openDuckDb(dataDir)).rejects.toThrow(/schema version \d+.*Upgrade Seenkit/);
});
