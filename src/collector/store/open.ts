import { Refusal } from '../errors.js';
import { openClickHouse } from './clickhouse/store.js';
import { openDuckDb } from './duckdb/store.js';
import type { Store } from './store.js';

export interface StoreOptions {
  dataDir: string;
  /** A ClickHouse server to use in place of the embedded DuckDB. */
  storeUrl?: string;
  memoryMb?: number;
}

export function openStore({ dataDir, storeUrl, memoryMb }: StoreOptions): Promise<Store> {
  if (storeUrl === undefined) return openDuckDb(dataDir, memoryMb);
  if (!/^https?:\/\//.test(storeUrl) || !URL.canParse(storeUrl)) {
    throw new Refusal('The store must be a ClickHouse URL, such as http://user:password@host:8123/seenkit');
  }
  return openClickHouse(storeUrl);
}
