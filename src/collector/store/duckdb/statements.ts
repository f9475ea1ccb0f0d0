import type { DuckDBConnection, DuckDBDataChunk, DuckDBResult, DuckDBValue } from '@duckdb/node-api';
import { runsOf } from '../../runs.js';
import type { Sql } from '../sql.js';

const SLICE_LENGTH = 1024 * 1024;

/** `ResultReturnType.INVALID`. The driver is a peer that may be missing, so only its types can be imported. */
const FAILED_RESULT: number = 0;

type Rendered = [text: string, values: DuckDBValue[]];

export function render(statement: Sql, stage?: (query: Sql) => string): Rendered {
  const values: DuckDBValue[] = [];
  const text = statement({
    engine: 'duckdb',
    bind: (value) =>
      typeof value === 'string'
        ? `$${values.push(value)}::VARCHAR`
        : `$${values.push(BigInt(value))}::BIGINT`,
    stage,
  });
  return [text, values];
}

/** The stages share a transaction with the statement, so all see the same events. Closing the connection ends it. */
export function renderInStages(statement: Sql): { stages: Rendered[]; last: Rendered } {
  const stages: Rendered[] = [];
  const names = new Map<string, string>();
  function stage(query: Sql): string {
    const [text, values] = render(query, stage);
    const identity = JSON.stringify([text, values.map(String)]);
    let name = names.get(identity);
    if (!name) {
      name = `stage${names.size}`;
      names.set(identity, name);
      stages.push([`CREATE TEMP TABLE ${name} AS ${text}`, values]);
    }
    return `(FROM ${name})`;
  }
  const last = render(statement, stage);
  if (stages.length > 0) stages.unshift(['BEGIN', []]);
  return { stages, last };
}

export async function readNumber(connection: DuckDBConnection, query: string): Promise<number> {
  return Number((await connection.runAndReadAll(query)).value(0, 0));
}

export async function inTransaction(
  connection: DuckDBConnection,
  work: () => Promise<unknown>,
): Promise<void> {
  await connection.run('BEGIN');
  try {
    await work();
  } catch (error) {
    // If this fails too, the first error is still the cause.
    await connection.run('ROLLBACK').catch(() => {});
    throw error;
  }
  await connection.run('COMMIT');
}

/** The driver ends a stream that has failed as it ends a whole one, and keeps the cause to itself. */
export async function nextChunk(result: DuckDBResult): Promise<DuckDBDataChunk | undefined> {
  const chunk = await result.fetchChunk();
  if (chunk?.rowCount) return chunk;
  if (result.returnType === FAILED_RESULT) throw new Error('The query failed part-way.');
}

function toPlain(value: DuckDBValue): unknown {
  if (typeof value === 'bigint') return Number(value);
  return typeof value === 'object' && value !== null && 'items' in value ? value.items : value;
}

function* rowsOf(chunk: DuckDBDataChunk, names: string[]): Generator<Record<string, unknown>> {
  const columns = names.map((name, index) => ({ name, vector: chunk.getColumnVector(index) }));
  for (let index = 0, count = chunk.rowCount; index < count; index++) {
    const row: Record<string, unknown> = {};
    for (const { name, vector } of columns) {
      const value = vector.getItem(index);
      row[name] = toPlain(value);
    }
    yield row;
  }
}

function textLength(row: Record<string, unknown>): number {
  let length = 0;
  for (const value of Object.values(row)) if (typeof value === 'string') length += value.length;
  return length;
}

/** A chunk of long events is tens of megabytes, so it becomes objects a slice at a time. */
export const slicesOf = <Row>(chunk: DuckDBDataChunk, result: DuckDBResult): Iterable<Row[]> =>
  runsOf(rowsOf(chunk, result.columnNames()), SLICE_LENGTH, textLength) as Iterable<Row[]>;
