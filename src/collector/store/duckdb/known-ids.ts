import type { DuckDBConnection } from '@duckdb/node-api';
import { MINUTE_MS } from '../../time.js';
import type { EventRow } from '../event-row.js';
import { highHalf, lowHalf } from '../keys.js';
import type { IdFilters, SeqRange } from './id-filters.js';
import { nextChunk, readNumber } from './statements.js';

/** How far clock correction and a slow network can move a resend's time past its first arrival. */
const RESEND_SLACK_MS = 10 * MINUTE_MS;

/** An id is unique within its site. */
const sited = (apiKey: unknown, id: unknown): string => `${apiKey}\0${id}`;

/** Knows which events are stored or erased. It works at once, and is fast when `load` has finished. */
export class KnownIds {
  readonly #connection: DuckDBConnection;
  readonly #filters: IdFilters;
  readonly #seqAtStart: number;
  #isLoaded = false;

  static async open(connection: DuckDBConnection, filters: IdFilters): Promise<KnownIds> {
    const last = 'SELECT greatest((SELECT max(seq) FROM events), (SELECT max(seq) FROM erased), 0)';
    filters.forgottenSeq = await readNumber(connection, last);
    return new KnownIds(connection, filters);
  }

  private constructor(connection: DuckDBConnection, filters: IdFilters) {
    this.#connection = connection;
    this.#filters = filters;
    this.#seqAtStart = filters.forgottenSeq;
  }

  /** Reads the ids from before this start, on a connection of its own, while events are being written. */
  async load(reader: DuckDBConnection, signal?: AbortSignal): Promise<void> {
    const earlier = this.#filters.blank();
    const forgotten = await readNumber(
      reader,
      `SELECT coalesce(max(seq), 0) FROM events WHERE rowid <= (SELECT max(rowid) FROM events) - ${earlier.capacity}`,
    );
    earlier.forgottenSeq = forgotten;
    // In this order, a row that is erased meanwhile is read twice and not missed.
    for (const table of ['events', 'erased']) {
      const result = await reader.stream(
        `SELECT (id_key & 4294967295)::DOUBLE, (id_key >> 32)::DOUBLE, seq::DOUBLE FROM ${table}
         WHERE seq > ${forgotten} AND seq <= ${this.#seqAtStart}`,
      );
      for (let chunk = await nextChunk(result); chunk; chunk = await nextChunk(result)) {
        if (signal?.aborted) return;
        const [lows, highs, seqs] = chunk.getColumns() as [number[], number[], number[]];
        seqs.forEach((seq, row) => {
          earlier.add(lows[row] as number, highs[row] as number, seq);
        });
      }
    }
    this.#filters.prepend(earlier);
    this.#isLoaded = true;
  }

  /** Gives the rows that are new, each once, and knows them from now on. Calls must not overlap. */
  async admit(rows: EventRow[]): Promise<EventRow[]> {
    const [stored, erased] = [new Set<string>(), new Set<string>()];
    for (const [range, keys] of this.#suspects(rows)) await this.#lookUp(range, keys, stored, erased);
    const fresh = rows.filter(({ api_key: apiKey, id, id_key: key }) => {
      if (erased.size > 0 && erased.has(sited(apiKey, key))) return false;
      const before = stored.size;
      return stored.add(sited(apiKey, id)).size > before;
    });
    // Before the commit: a filter may claim too much, but never too little.
    for (const { id_key: key, seq } of fresh) this.#filters.add(lowHalf(key), highHalf(key), seq);
    return fresh;
  }

  #suspects(rows: EventRow[]): Map<SeqRange, bigint[]> {
    const forgotten: SeqRange = { firstSeq: 0, lastSeq: this.#filters.forgottenSeq };
    // An event that happened after the forgotten rows were stored cannot be one of them. Just after a start they
    // include the very latest, which a server may be repeating with a new time.
    const latestTime = this.#isLoaded ? forgotten.lastSeq / 1000 + RESEND_SLACK_MS : Infinity;
    const suspects = new Map<SeqRange, bigint[]>();
    for (const { id_key: key, time } of rows) {
      const ranges = this.#filters.rangesThatMayHold(lowHalf(key), highHalf(key));
      if (forgotten.lastSeq > 0 && time <= latestTime) ranges.push(forgotten);
      for (const range of ranges) {
        if (!suspects.get(range)?.push(key)) suspects.set(range, [key]);
      }
    }
    return suspects;
  }

  /** Searches by key first, so that the ids themselves are read only where there is a match. */
  async #lookUp(range: SeqRange, keys: bigint[], stored: Set<string>, erased: Set<string>): Promise<void> {
    const select = async (query: string): Promise<unknown[][]> =>
      (await this.#connection.runAndReadAll(query)).getRows();
    const matching = `seq BETWEEN ${range.firstSeq} AND ${range.lastSeq} AND id_key IN (SELECT unnest(string_split('${keys.join()}', ','))::BIGINT)`;
    const matches = await select(`SELECT seq, NULL, NULL FROM events WHERE ${matching}
      UNION ALL SELECT NULL, api_key, id_key FROM erased WHERE ${matching}`);
    const seqs: number[] = [];
    for (const [seq, apiKey, key] of matches) {
      if (seq === null) erased.add(sited(apiKey, key));
      else seqs.push(Number(seq));
    }
    if (seqs.length === 0) return;
    seqs.sort((a, b) => a - b);
    const found = await select(`SELECT api_key, id FROM events WHERE seq BETWEEN ${seqs[0]} AND ${seqs.at(-1)}
      AND seq IN (${seqs.join()})`);
    for (const [apiKey, id] of found) stored.add(sited(apiKey, id));
  }
}
