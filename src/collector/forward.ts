import { toLogRequest } from '../promoted/index.js';
import { logFailure, messageOf } from './errors.js';
import { selectRecords } from './reports/events.js';
import type { ForwardTarget } from './settings.js';
import { type EventRecord, toEvent } from './store/event-row.js';
import { sql } from './store/sql.js';
import { readState, writeState } from './store/state.js';
import type { Store } from './store/store.js';
import type { Tallies } from './tallies.js';

const CURSOR_KEY = 'promoted-cursor';
const EVENTS_PER_REQUEST = 500;
const TIMEOUT_MS = 30_000;

/** Statuses that blame the body, so that sending it again cannot help. */
const REFUSED_BODY = [400, 413, 422];

/** The last event forwarded. Collectors that share a store can issue the same `seq`, so the id settles a tie. */
type Cursor = Pick<EventRecord, 'seq' | 'id'>;

/** Promoted discards what has no visitor id, and such visitors have not agreed to be followed. */
const FORWARDED = sql`anon_user_id <> ''
  AND (type IN ('view', 'impression', 'action') OR (type = 'session' AND user_id <> ''))`;

function nextRecords(store: Store, { seq, id }: Cursor): Promise<EventRecord[]> {
  const settledSeq = (Date.now() - store.settleMs) * 1000;
  const where = sql`seq >= ${seq} AND (seq > ${seq} OR id > ${id}) AND seq < ${settledSeq} AND ${FORWARDED}`;
  return store.query(sql`${selectRecords(where)} ORDER BY seq, id LIMIT ${EVENTS_PER_REQUEST}`);
}

async function post({ url, apiKey }: ForwardTarget, records: EventRecord[]): Promise<number> {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json', 'x-api-key': apiKey },
    body: JSON.stringify(toLogRequest(records.map(toEvent))),
    // Following a redirect would hand the key to another server.
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error) => {
    throw new Error(messageOf(error.cause ?? error));
  });
  await response.body?.cancel();
  return response.status;
}

/** Sends all that has been stored since the cursor. If it throws, the next call carries on from there. */
export async function forwardToPromoted(
  store: Store,
  tallies: Tallies,
  target: ForwardTarget,
  signal: AbortSignal,
): Promise<void> {
  let cursor = (await readState<Cursor>(store, CURSOR_KEY)) ?? { seq: 0, id: '' };

  async function send(records: EventRecord[]): Promise<void> {
    const last = records.at(-1);
    if (!last || signal.aborted) return;
    const status = await post(target, records);
    if (REFUSED_BODY.includes(status)) {
      if (records.length > 1) {
        await send(records.slice(0, records.length >> 1));
        return send(records.slice(records.length >> 1));
      }
      const subject = `not forwarded: Promoted answered ${status}`;
      logFailure(`Forwarding event ${last.id}`, subject);
      await tallies.record([
        { id: `unforwarded ${last.id}`, apiKey: last.api_key, kind: 'rejected', subject },
      ]);
    } else if (status >= 300) {
      throw new Error(`the endpoint answered ${status}`);
    }
    cursor = { seq: last.seq, id: last.id };
    await writeState(store, CURSOR_KEY, cursor);
  }

  while (!signal.aborted) {
    const records = await nextRecords(store, cursor);
    await send(records);
    if (records.length < EVENTS_PER_REQUEST) return;
  }
}
