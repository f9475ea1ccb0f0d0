import { parseBatch, sortBatch } from '../../src/collector/ingest/batch.js';
import type { EventRow } from '../../src/collector/store/event-row.js';
import { openStore } from '../../src/collector/store/open.js';
import { sql } from '../../src/collector/store/sql.js';
import { createClassifier } from '../../src/collector/traffic/classify.js';
import { WIRE_VERSION } from '../../src/protocol/events.js';
import { type Arrival, arrivalsBetween } from './traffic.js';

export const SIMULATED_KEY = 'simulated';

const BATCHES_PER_WRITE = 200;
/** From the range that is kept for documentation. */
const ADDRESS = '192.0.2.0';

const classify = createClassifier();

/** What the collector would have stored, had the batch come at its time. */
function receive({ at, userAgent, vouched = false, context, events }: Arrival): EventRow[] {
  const batch = parseBatch(
    JSON.stringify({ v: WIRE_VERSION, apiKey: SIMULATED_KEY, sentAt: at, context, events }),
  );
  const client = classify({ ...batch.flags, userAgent, address: ADDRESS, vouched });
  const { rows, rejected } = sortBatch(batch, { now: at, ip: ADDRESS, client, oldestTime: 0 });
  if (rejected[0]) throw new Error(`A simulated event was rejected: ${rejected[0].reason}`);
  for (const [index, row] of rows.entries()) row.seq = at * 1000 + index;
  return rows;
}

/**
 * Brings the simulated site up to `now`, while no collector has the folder open. The batches go through the collector's
 * own checks and store, but not over HTTP: there they would all arrive today, and no month could have been closed.
 */
export async function storeSimulation(dataDir: string, now: number): Promise<void> {
  const store = await openStore({ dataDir });
  try {
    const [last] = await store.query<{ arrival: number | null }>(
      sql`SELECT max(received_at) AS arrival FROM events WHERE api_key = ${SIMULATED_KEY}`,
    );
    const arrivals = arrivalsBetween(last?.arrival ?? 0, now);
    while (arrivals.length > 0) await store.addEvents(arrivals.splice(0, BATCHES_PER_WRITE).flatMap(receive));
  } finally {
    await store.close();
  }
}
