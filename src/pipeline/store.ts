import { createId } from '../protocol/ids.js';
import type { Row, RowKey } from './rows.js';

const FORMAT_VERSION = 1;
const EVENTS = 'events';
const LEASE = 'lease';

/** How long a tab that vanished in mid-request keeps the others from sending. */
export const LEASE_MS = 3000;

const TIMEOUT_MS = 2000;
const MAX_FAILURES = 3;

/** Each call resolves with `undefined` if storage failed. None rejects or hangs. */
export interface Store {
  keys(): Promise<RowKey[] | undefined>;
  read(keys: RowKey[]): Promise<unknown[] | undefined>;
  /** Atomic. */
  write(puts: Row[], deletes: RowKey[]): Promise<true | undefined>;
  /** Claims the queue for this long, unless another tab holds it. Zero gives it up. */
  lease(durationMs: number): Promise<boolean | undefined>;
  close(): void;
}

/** The queue on disk, shared by all tabs. A lease, unlike a Web Lock, also works on plain-HTTP pages. */
export function createStore(name: string): Store {
  const owner = createId();
  let connection: Promise<IDBDatabase> | undefined;
  let failures = 0;

  function disconnect(): void {
    connection?.then(
      (database) => database.close(),
      () => {},
    );
    connection = undefined;
  }

  const connect = (): Promise<IDBDatabase> =>
    new Promise((resolve, reject) => {
      const request = indexedDB.open(name, FORMAT_VERSION);
      request.onupgradeneeded = () => request.result.createObjectStore(EVENTS);
      request.onsuccess = () => {
        request.result.onversionchange = disconnect;
        resolve(request.result);
      };
      request.onerror = (event) => {
        // Firefox would otherwise report it as an uncaught error.
        event.preventDefault();
        reject();
      };
    });

  /** `work` makes its requests, and returns a function that reads their results once they are committed. */
  async function transact<Result>(
    mode: IDBTransactionMode,
    work: (events: IDBObjectStore) => () => Result,
  ): Promise<Result | undefined> {
    if (failures >= MAX_FAILURES) return undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      const result = await new Promise<Result>((resolve, reject) => {
        timer = setTimeout(() => {
          failures = MAX_FAILURES;
          reject();
        }, TIMEOUT_MS);
        connection ??= connect();
        connection
          .then((database) => {
            const transaction = database.transaction(EVENTS, mode);
            const results = work(transaction.objectStore(EVENTS));
            transaction.oncomplete = () => resolve(results());
            transaction.onabort = reject;
          })
          .catch(reject);
      });
      if (failures < MAX_FAILURES) failures = 0;
      return result;
    } catch {
      // WebKit loses connections, and a dead one never recovers.
      failures++;
      disconnect();
      return undefined;
    } finally {
      clearTimeout(timer);
    }
  }

  return {
    keys: () =>
      transact('readonly', (events) => {
        // Array keys sort after all others, so this leaves out the lease.
        const request = events.getAllKeys(IDBKeyRange.lowerBound([]));
        return () => request.result as RowKey[];
      }),
    read: (keys) =>
      transact('readonly', (events) => {
        const requests = keys.map((key) => events.get(key as IDBValidKey));
        return () => requests.map((request) => request.result);
      }),
    write: (puts, deletes) =>
      transact('readwrite', (events) => {
        for (const key of deletes) events.delete(key as IDBValidKey);
        for (const [key, json] of puts) events.put(json, key as IDBValidKey);
        return () => true;
      }),
    lease: (durationMs) =>
      transact('readwrite', (events) => {
        const request = events.get(LEASE);
        let isOurs = false;
        request.onsuccess = () => {
          const timeLeft = request.result?.until - Date.now();
          // More time left than any lease lasts means that the clock was set back.
          isOurs = request.result?.owner === owner || !(timeLeft > 0 && timeLeft <= LEASE_MS);
          if (isOurs) events.put({ owner, until: Date.now() + durationMs }, LEASE);
        };
        return () => isOurs;
      }),
    close() {
      failures = MAX_FAILURES;
      disconnect();
    },
  };
}
