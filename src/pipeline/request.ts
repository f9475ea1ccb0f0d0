import { epochNow } from '../host/clock.js';
import { toJson } from '../host/json.js';
import { WIRE_VERSION } from '../protocol/events.js';
import { MAX_RETRY_AFTER_MS } from '../protocol/limits.js';
import type { Label, Row } from './rows.js';
import type { Destination } from './types.js';

export interface Reply {
  /** 0 if there was none. */
  status: number;
  /** From the `Retry-After` of a reply that is no acknowledgement, in epoch milliseconds. */
  retryAt?: number;
}

/** `refused`: the endpoint objects to what the batch holds. */
export type Outcome = 'acknowledged' | 'refused' | 'unauthorised' | 'failed';

export function outcomeOf(status: number): Outcome {
  if (status >= 200 && status < 300) return 'acknowledged';
  if ([400, 413, 422].includes(status)) return 'refused';
  return [401, 403].includes(status) ? 'unauthorised' : 'failed';
}

/** Takes rows, each with its comma, as long as they fit in a number of bytes. */
export function fitting<Each extends Label>(rows: Each[], maxBytes: number): Each[] {
  let room = maxBytes;
  return rows.filter(({ bytes }) => {
    if (bytes + 1 > room) return false;
    room -= bytes + 1;
    return true;
  });
}

export function encodeBatch({ apiKey, context }: Destination, rows: Row[]): string {
  const head = toJson({ v: WIRE_VERSION, apiKey, sentAt: epochNow(), context });
  return `${head.slice(0, -1)},"events":[${rows.map(({ json }) => json)}]}`;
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
    const waitMs = Number(retryAfter) * 1000 || Date.parse(retryAfter) - epochNow();
    const isPause = waitMs > 0 && outcomeOf(response.status) !== 'acknowledged';
    const retryAt = isPause ? epochNow() + Math.min(waitMs, MAX_RETRY_AFTER_MS) : undefined;
    return { status: response.status, retryAt };
  } catch {
    return { status: 0 };
  }
}
