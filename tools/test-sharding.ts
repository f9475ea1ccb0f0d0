// Tries the sharding of events on two real servers. Debian's ClickHouse is 18.16, too old for the collector's
// queries, so this takes the schema's key and Distributed engine and writes the rest in that version's SQL.
import assert from 'node:assert/strict';
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from '../src/collector/http/listen.js';
import { distributedEngine, TABLES } from '../src/collector/store/clickhouse/schema.js';

const EVENTS = 100_000;
const CLICK_EVERY = 10;
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };

if (spawnSync('clickhouse-server', ['--version'], { env }).error) {
  console.error('This needs ClickHouse. Install it with: apt-get install clickhouse-server');
  process.exit(1);
}

const reserved = await Promise.all([1, 2, 3, 4].map(() => listen(() => {}, '127.0.0.1', 0)));
await Promise.all(reserved.map(({ stop }) => stop()));
const ports = reserved.map(({ url }) => new URL(url).port);
const [httpPorts, tcpPorts] = [ports.slice(0, 2), ports.slice(2)];
const SHARDS = [0, 1];
const root = mkdtempSync(join(tmpdir(), 'seenkit-shards-'));
const servers: { child: ChildProcess; exited: Promise<unknown> }[] = [];

function startServer(shard: number): void {
  const config = join(root, `${shard}.xml`);
  const members = tcpPorts.map(
    (port) => `<shard><replica><host>127.0.0.1</host><port>${port}</port></replica></shard>`,
  );
  writeFileSync(
    config,
    `<yandex>
      <logger><level>error</level><console>1</console></logger>
      <listen_host>127.0.0.1</listen_host>
      <http_port>${httpPorts[shard]}</http_port><tcp_port>${tcpPorts[shard]}</tcp_port>
      <path>${root}/${shard}/</path><mark_cache_size>100000000</mark_cache_size>
      <remote_servers><pair>${members.join('')}</pair></remote_servers>
      <profiles><default><insert_distributed_sync>1</insert_distributed_sync></default></profiles>
      <users><default>
        <password/><networks><ip>127.0.0.1</ip></networks><profile>default</profile><quota>default</quota>
      </default></users>
      <quotas><default/></quotas>
    </yandex>`,
  );
  const child = spawn('clickhouse-server', [`--config-file=${config}`], { env, cwd: root, stdio: 'ignore' });
  servers.push({ child, exited: once(child, 'exit') });
}

async function stopServer(shard: number): Promise<void> {
  servers[shard]?.child.kill('SIGKILL');
  await servers[shard]?.exited;
}

async function ask(shard: number, body: string): Promise<string> {
  const response = await fetch(`http://127.0.0.1:${httpPorts[shard]}/`, { method: 'POST', body });
  const answer = (await response.text()).trim();
  if (!response.ok) throw new Error(answer);
  return answer;
}

/** Impressions and their clicks. A later `seq` stands for a resend, whose corrected time differs too. */
function send(shard: number, seq: number): Promise<string> {
  const rows = Array.from({ length: EVENTS }, (_, n) =>
    JSON.stringify({ id: `e${n}`, seq, time: seq, impression_id: n % CLICK_EVERY === 1 ? `e${n - 1}` : '' }),
  );
  return ask(
    shard,
    `INSERT INTO events (id, seq, time, impression_id) FORMAT JSONEachRow\n${rows.join('\n')}`,
  );
}

before(async () => {
  SHARDS.forEach(startServer);
  for (const shard of SHARDS) {
    for (let tries = 0; tries < 300 && !(await ask(shard, 'SELECT 1').catch(() => '')); tries++)
      await sleep(100);
    await ask(
      shard,
      `CREATE TABLE events_local (id String, api_key String, seq Int64, time Int64, impression_id String,
        version UInt64 DEFAULT bitNot(toUInt64(seq)))
      ENGINE = ReplacingMergeTree(version) PARTITION BY seq ORDER BY (${TABLES.events.key})`,
    );
    const engine = distributedEngine(TABLES.events, { name: 'pair', database: 'default' });
    await ask(shard, `CREATE TABLE events AS events_local ENGINE = ${engine}`);
  }
  await send(0, 1);
  await send(1, 2);
});

after(async () => {
  await Promise.all(SHARDS.map(stopServer));
  rmSync(root, { recursive: true });
});

test('a resend through the other server lands on the shard of its original', async () => {
  for (const shard of SHARDS) {
    const [rows, ids] = (await ask(shard, 'SELECT count(), uniqExact(id) FROM events_local'))
      .split('\t')
      .map(Number);
    assert.equal(rows, 2 * Number(ids));
    assert.ok(Math.abs(Number(ids) / EVENTS - 0.5) < 0.02, 'the shards are evenly filled');
  }
});

test('either server counts each event once, as it first arrived', async () => {
  for (const shard of SHARDS)
    assert.equal(await ask(shard, 'SELECT count(), max(time) FROM events FINAL'), `${EVENTS}\t1`);
});

test('a click finds its impression on another shard', async () => {
  const clicked = 'SELECT count() FROM events FINAL WHERE id IN (SELECT impression_id FROM events)';
  assert.equal(
    await ask(0, `${clicked} SETTINGS distributed_product_mode = 'global'`),
    String(EVENTS / CLICK_EVERY),
  );
});

test('with a shard down, an insert fails and so is not acknowledged', async () => {
  await stopServer(1);
  await assert.rejects(send(0, 3));
});
