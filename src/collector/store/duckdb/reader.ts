import type { DuckDBConnection, DuckDBInstance } from '@duckdb/node-api';
import { createLimiter } from '../../limiter.js';
import type { Sql } from '../sql.js';
import type { Headroom } from './headroom.js';
import { isOutOfMemory } from './instance.js';
import { nextChunk, renderInStages, slicesOf } from './statements.js';

/** Node runs native work on four threads. Reads get two, so that a commit never waits for one. */
const CONCURRENT_READS = 2;

export interface Reader {
  /** Runs a statement to its end before it gives any row, so that a failure has its cause. */
  rows<Row>(statement: Sql): Promise<Row[]>;
  stream<Row>(statement: Sql): AsyncGenerator<Row[]>;
  /** Ends the queries under way. */
  interrupt(): void;
}

export function createReader(
  instance: DuckDBInstance,
  headroom: Headroom,
  onFailure: () => Promise<void>,
): Reader {
  const inTurn = createLimiter(CONCURRENT_READS);
  let isClosing = false;
  const connections = new Set<DuckDBConnection>();

  async function* attempt<Row>(statement: Sql, how: 'run' | 'stream'): AsyncGenerator<Row[]> {
    const connection = await instance.connect();
    connections.add(connection);
    let isWhole = false;
    try {
      const result = await inTurn(async () => {
        // These operators gather short chunks into full ones, across row groups and whatever their size in bytes.
        await connection.run('SET enable_caching_operators = false');
        const { stages, last } = renderInStages(statement);
        for (const stage of stages) {
          await connection.run(...stage);
          if (isClosing) throw new Error('The database is closing.');
        }
        return connection[how](...last);
      });
      const next = (): ReturnType<typeof nextChunk> => inTurn(() => nextChunk(result));
      for (let chunk = await next(); chunk; chunk = await next()) yield* slicesOf<Row>(chunk, result);
      isWhole = true;
    } catch (error) {
      await onFailure();
      throw error;
    } finally {
      // An unfinished result would keep its stages and hash tables until it is garbage collected.
      if (!isWhole) await connection.run('ROLLBACK').catch(() => {});
      connections.delete(connection);
      connection.closeSync();
    }
  }

  /** The cause of a failure in a stream is not known, but it is hardly ever another than memory. */
  async function* read<Row>(statement: Sql, how: 'run' | 'stream'): AsyncGenerator<Row[]> {
    let hasGivenRows = false;
    try {
      for await (const rows of attempt<Row>(statement, how)) {
        hasGivenRows = true;
        yield rows;
      }
      return;
    } catch (error) {
      if (hasGivenRows || isClosing || (how === 'run' && !isOutOfMemory(error))) throw error;
    }
    const release = await headroom.forRead();
    try {
      yield* attempt<Row>(statement, how);
    } finally {
      await release();
    }
  }

  return {
    async rows<Row>(statement: Sql) {
      const slices: Row[][] = [];
      for await (const slice of read<Row>(statement, 'run')) slices.push(slice);
      return slices.flat();
    },
    stream: (statement) => read(statement, 'stream'),
    interrupt() {
      isClosing = true;
      for (const connection of connections) connection.interrupt();
    },
  };
}
