import type { SeenEvent } from '../protocol/events.js';
import { type Discard, isEvent, overLimits, type Row, type RowKey, reportsFor, toRow } from './rows.js';
import type { Store } from './store.js';
import type { QueueLimits, Report } from './types.js';

export interface Queue {
  add(events: SeenEvent[]): Promise<void>;
  /** All that waits, from any tab, oldest first. */
  list(): Promise<RowKey[]>;
  /** Discards what is over the limits, and lists the rest. */
  trim(limits: QueueLimits): Promise<RowKey[]>;
  /** Leaves out rows that are gone or unreadable. */
  read(keys: RowKey[]): Promise<Row[]>;
  remove(keys: RowKey[]): Promise<void>;
  removeOwn(ids: string[]): Promise<void>;
  /** Removes rows and queues their count, in one transaction. */
  discard(discards: Discard[]): Promise<void>;
}

function holdsEvent(json: unknown): json is string {
  try {
    return typeof json === 'string' && isEvent(JSON.parse(json));
  } catch {
    return false;
  }
}

/** This page's events in memory, over the store that all tabs share. It keeps working when the store does not. */
export function createQueue(store: Store, report: (report: Report) => void): Queue {
  const own = new Map<string, Row>();
  const stored = new WeakSet<Row>();
  /** Rows that are finished with, and that the store has not yet deleted. */
  const undeleted = new Set<string>();

  function forget(ids: string[]): void {
    for (const id of ids) own.delete(id);
    if (ids[0]) report({ done: ids });
  }

  async function change(events: SeenEvent[], deletes: RowKey[]): Promise<void> {
    const rows = events.map(toRow);
    for (const row of rows) own.set(row[0][0], row);
    for (const key of deletes) undeleted.add(`${key}`);
    forget(deletes.map(([id]) => id));
    if (!(rows[0] || deletes[0]) || !(await store.write(rows, deletes))) return;
    for (const key of deletes) undeleted.delete(`${key}`);
    for (const row of rows) stored.add(row);
    if (rows[0]) report({ stored: events.map(({ id }) => id) });
  }

  function discard(discards: Discard[]): Promise<void> {
    const created = reportsFor(discards);
    if (created[0]) report({ created });
    return change(
      created,
      discards.map(([key]) => key),
    );
  }

  async function list(): Promise<RowKey[]> {
    const expected = [...own].filter(([, row]) => stored.has(row));
    const onDisk = await store.keys();
    const keys = new Map(onDisk?.filter((key) => !undeleted.has(`${key}`)).map((key) => [key[0], key]));
    // What was stored and is no longer there, another tab has sent.
    if (onDisk) forget(expected.map(([id]) => id).filter((id) => !keys.has(id)));
    for (const [id, [key]] of own) keys.set(id, key);
    return [...keys.values()].sort(([a], [b]) => (a < b ? -1 : 1));
  }

  return {
    add: (events) => change(events, []),
    list,
    async trim(limits) {
      const keys = await list();
      const discards = overLimits(keys, limits, Date.now());
      if (!discards[0]) return keys;
      await discard(discards);
      return list();
    },
    async read(keys) {
      const values = keys.every(([id]) => own.has(id)) ? [] : await store.read(keys);
      const rows: Row[] = [];
      const corrupt: Discard[] = [];
      const missing: RowKey[] = [];
      keys.forEach((key, index) => {
        const json = values?.[index];
        const row = own.get(key[0]) ?? (holdsEvent(json) && ([key, json] as Row));
        if (row) rows.push(row);
        else if (json !== undefined) corrupt.push([key, 'corrupt']);
        else if (values) missing.push(key);
      });
      await discard(corrupt);
      // Most were sent meanwhile, but a key with no value would stay listed for ever.
      await change([], missing);
      return rows;
    },
    remove: (keys) => change([], keys),
    removeOwn: (ids) =>
      change(
        [],
        ids.flatMap((id) => (own.has(id) ? [(own.get(id) as Row)[0]] : [])),
      ),
    discard,
  };
}
