// The fixture is what the build of the first release wrote and answered; `tools/release-fixture.ts` made it.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { brotliDecompressSync } from 'node:zlib';
import { DuckDBInstance } from '@duckdb/node-api';
import { beforeEach, expect, type MockInstance, onTestFinished, test, vi } from 'vitest';
import { listen } from '../http/listen.js';
import { migrateClickHouse } from '../store/clickhouse/migrations.js';
import { DATABASE_FILE } from '../store/duckdb/instance.js';
import { migrateDuckDb } from '../store/duckdb/migrations.js';
import { CLICKHOUSE_URL, emptyPlace, impression, startTestCollector } from '../testing/collector.js';

const RELEASED = JSON.parse(
  String(brotliDecompressSync(readFileSync(new URL('fixtures/version-1.json.br', import.meta.url)))),
);

let log: MockInstance;
beforeEach(() => {
  log = vi.spyOn(console, 'error').mockImplementation(() => {});
  return () => log.mockRestore();
});

async function askClickHouse({ storeUrl }, statement, parameters = {}) {
  const query = new URLSearchParams({
    database: new URL(storeUrl).pathname.slice(1),
    output_format_json_quote_64bit_integers: '0',
    ...parameters,
  });
  const response = await fetch(`${CLICKHOUSE_URL}/?${query}`, { method: 'POST', body: statement });
  const text = await response.text();
  if (!response.ok) throw new Error(text);
  return text;
}

async function releasedPlace() {
  const place = await emptyPlace();
  if (CLICKHOUSE_URL) for (const statement of RELEASED.statements) await askClickHouse(place, statement);
  else
    for (const [name, bytes] of Object.entries(RELEASED.files))
      writeFileSync(join(place.dataDir, name), bytes, 'base64');
  return place;
}

async function expectReleasedAnswers(collector, paths = Object.keys(RELEASED.answers)) {
  const rounded = (value) =>
    JSON.parse(JSON.stringify(value, (_, n) => (typeof n === 'number' ? Number(n.toFixed(9)) : n)));
  for (const path of paths)
    expect(rounded(await collector.read(path)), path).toEqual(rounded(RELEASED.answers[path]));
}

test('what the release stored gives the answers that it gave, and forwarding goes on where it stopped', async () => {
  const forwarded = [];
  const promoted = await listen(
    async (request, response) => {
      forwarded.push(...((await json(request)).impression ?? []).map(({ impressionId }) => impressionId));
      response.end();
    },
    '127.0.0.1',
    0,
  );
  onTestFinished(promoted.stop);
  const settings = { ...(await releasedPlace()), forwardTo: { url: promoted.url, apiKey: 'key' } };
  const collector = await startTestCollector(settings, (store) => ({ ...store, settleMs: 0 }));
  expect(log).toHaveBeenCalledWith('Migrating the database to version 2: 72 of 72 events');
  await expectReleasedAnswers(collector);
  await expect.poll(() => forwarded, { timeout: 30_000 }).toEqual(['e4-1', 'e5-1']);

  await collector.send([impression({ id: 'e1-1' })]);
  await collector.send([impression({ id: 'e1-1' })], { apiKey: 'other-key' });
  expect(await collector.report('billing', { by: 'property.advertiser' })).toMatchObject([
    { 'property.advertiser': 'Zoë "Z"', gross: 3, unmeasured: 2, billable: 1 },
    { 'property.advertiser': 'acme', gross: 3, billable: 3, billableClicks: 3 },
    { 'property.advertiser': '', gross: 1 },
  ]);
  const shared = { scope: 'shop', name: 'product', field: 'brand', apiKey: 'other-key' };
  expect(await collector.report('content-groups', shared)).toMatchObject([{ group: 'Lux' }]);
});

/** Runs the migration until it has made a number of changes, and says whether that was all of it. */
async function migratePartly(place, changes) {
  let left = changes;
  const orDie =
    (change) =>
    (...args) =>
      left-- > 0 ? change(...args) : Promise.reject(new Error('killed'));
  const finished = (migration) =>
    migration.then(
      () => true,
      (error) => (error.message === 'killed' ? false : Promise.reject(error)),
    );
  if (CLICKHOUSE_URL) {
    function ask(statement, suffix = '') {
      const parameters = { final: suffix ? '1' : '0' };
      const bind = (value) => {
        const name = `p${Object.keys(parameters).length}`;
        parameters[`param_${name}`] = value;
        return `{${name}:${typeof value === 'string' ? 'String' : 'Int64'}}`;
      };
      return askClickHouse(place, statement({ engine: 'clickhouse', bind }) + suffix, parameters);
    }
    const store = {
      query: async (statement) => JSON.parse(await ask(statement, ' FORMAT JSON')).data,
      put: orDie((table, [row]) =>
        askClickHouse(place, `INSERT INTO ${table} FORMAT JSONEachRow ${JSON.stringify(row)}`),
      ),
    };
    return finished(migrateClickHouse(store, orDie(ask)));
  }
  const instance = await DuckDBInstance.create(join(place.dataDir, DATABASE_FILE));
  const connection = await instance.connect();
  const dying = {
    run: orDie((query) => connection.run(query)),
    registerScalarFunction: (definition) => connection.registerScalarFunction(definition),
    runAndReadAll: (query) => connection.runAndReadAll(query),
  };
  return finished(migrateDuckDb(dying)).finally(() => {
    connection.closeSync();
    instance.closeSync();
  });
}

test.each([2, 3, 6, 9, 10])(
  'a migration that is killed after %i changes finishes on the next start',
  async (changes) => {
    const place = await releasedPlace();
    expect(await migratePartly(place, changes)).toBe(false);
    await expectReleasedAnswers(await startTestCollector(place), [
      '/v1/latest?limit=1000',
      '/v1/reports/content-groups?scope=shop&name=product&field=brand',
    ]);
  },
);
