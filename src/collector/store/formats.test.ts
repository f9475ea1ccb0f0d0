import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, test } from 'vitest';
import { impression, startTestCollector, tempDir } from '../testing/collector.js';
import { DATABASE_FILE } from './duckdb/instance.js';
import { VERSION_1 } from './duckdb/schema.js';
import { defineKeyOf, SERVING_KEY, servingKeyOf } from './duckdb/serving-key.js';
import { openDuckDb } from './duckdb/store.js';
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
  expect(fingerprint(VERSION_1)).toBe('a67d89333e54');
});

test.each([
  ['s', 'lamp😀', 'é', '1 8 slamp😀é'],
  ['\ufeffs', '', 'x\ud800', '4 0 \ufeffsx\ufffd'],
  ['s', 'a\0b', 'c', '1 3 sa\0bc'],
  ['s', 'a', 'b\0c', '1 1 sab\0c'],
])(
  'serving %# has the same key when it arrives and when it is migrated',
  async (sessionId, contentId, insertionId, text) => {
    const row = toRow(impression({ sessionId, contentId, insertionId }), 0, {});
    const connection = await (await DuckDBInstance.create()).connect();
    await defineKeyOf(connection);
    const migrated = await connection.runAndReadAll(
      `SELECT ${SERVING_KEY} FROM (SELECT $1 AS type, $2 AS session_id, $3 AS content_id, $4 AS insertion_id)`,
      [row.type, row.session_id, row.content_id, row.insertion_id],
    );
    connection.closeSync();
    expect([servingKeyOf(row), migrated.value(0, 0)]).toEqual(Array(2).fill(keyOf(text)));
  },
);

test("a row's members are the table's columns, in order", async () => {
  const { store } = await startTestCollector();
  const columns = await store.query(sql`DESCRIBE events`);
  expect([...Object.keys(toRow(impression(), 0, {})), 'serving_key']).toEqual(
    columns.map((column) => column.column_name),
  );
});

test('a later schema is refused by its number', async () => {
  const dataDir = tempDir();
  await (await openDuckDb(dataDir)).close();
  const instance = await DuckDBInstance.create(join(dataDir, DATABASE_FILE));
  const connection = await instance.connect();
  await connection.run('INSERT INTO migrations VALUES (3)');
  connection.closeSync();
  instance.closeSync();
  await expect(openDuckDb(dataDir)).rejects.toThrow(/schema version 3.*Upgrade Seenkit/);
});
