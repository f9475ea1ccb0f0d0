import { WIRE_VERSION } from '../protocol/events.js';
import type { Row, RowKey } from './rows.js';
import type { Destination } from './types.js';

const MAX_RETRY_AFTER_MS = 3_600_000;

export interface Reply {
  /** 0 if there was none. */
  status: number;
  retryAfterMs?: number;
}

export const isAcknowledged = (status: number): boolean => status >= 200 && status < 300;

/** The leading rows that fit in a number of bytes, each with its comma. */
export function fitting<T>(rows: T[], keyOf: (row: T) => RowKey, maxBytes: number): T[] {
  let room = maxBytes;
  return rows.filter((row) => {
    const bytes = keyOf(row)[3] + 1;
    if (bytes > room) return false;
    room -= bytes;
    return true;
  });
}

export function encodeBatch({ apiKey, context }: Destination, rows: Row[]): string {
  const head = JSON.stringify({ v: WIRE_VERSION, apiKey, sentAt: Date.now(), context });
  return `${head.slice(0, -1)},"events":[${rows.map(([, json]) => json)}]}`;
}

/** The result has no content type, so it needs no preflight. */
export async function compress(text: string): Promise<Blob> {
  const plain = new Blob([text]);
  try {
    return await new Response(plain.stream().pipeThrough(new CompressionStream('gzip'))).blob();
  } catch {
    return plain;
  }
}

/** Starts the request before it returns, and never rejects. */
export async function post(destination: Destination, body: BodyInit, keepalive?: boolean): Promise<Reply> {
  try {
    const response = await fetch(destination.endpoint, {
      method: 'POST',
      body,
      keepalive,
      headers: destination.headers,
      credentials: 'omit',
      referrerPolicy: 'origin',
      // A 301 or 302 turns the request into a GET, whose 200 would pass for an acknowledgement.
      redirect: 'error',
      signal: AbortSignal.timeout?.(destination.requestTimeout),
    });
    // An unread reply keeps its connection, and its share of the keepalive allowance.
    response.text().catch(() => {});
    const retryAfter = response.headers.get('retry-after') ?? '';
    const waitMs = +retryAfter * 1000 || Date.parse(retryAfter) - Date.now();
    return { status: response.status, retryAfterMs: waitMs > 0 ? Math.min(waitMs, MAX_RETRY_AFTER_MS) : 0 };
  } catch {
    return { status: 0 };
  }
}
