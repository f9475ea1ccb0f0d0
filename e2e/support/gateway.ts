import type { IncomingHttpHeaders } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { listen } from './http.js';

// biome-ignore lint/suspicious/noExplicitAny: tests read whichever fields arrived
export type WireEvent = Record<string, any>;

export interface SentBatch {
  at: number;
  headers: IncomingHttpHeaders;
  bytes: number;
  isGzip: boolean;
  batch: WireEvent;
  events: WireEvent[];
  /** What the browser was told, once it has been. */
  status?: number;
}

/** A status, a cut connection, no answer, or the collector's answer lost after it stored the batch. */
export type Fault =
  number | { status: number; headers: Record<string, string> } | 'reset' | 'hang' | 'lose-reply';

const CORS = {
  'access-control-allow-origin': '*',
  'access-control-allow-headers': '*, authorization',
  'access-control-expose-headers': 'retry-after',
};

export type Gateway = Awaited<ReturnType<typeof startGateway>>;

/** Stands in front of a real collector, on an origin of its own. It records all that passes, and injects faults. */
export async function startGateway(collectorUrl: string) {
  const accepted = new Map<string, WireEvent>();

  const server = await listen(async (request, response) => {
    if (request.method === 'OPTIONS') {
      gateway.preflights++;
      return response.writeHead(204, CORS).end();
    }
    try {
      if (request.method === 'GET') {
        const reply = await fetch(collectorUrl + request.url);
        const headers = { ...CORS, 'content-type': reply.headers.get('content-type') ?? 'text/plain' };
        return response.writeHead(reply.status, headers).end(await reply.text());
      }
      const body = await buffer(request);
      const isGzip = body[0] === 0x1f && body[1] === 0x8b;
      const batch = JSON.parse(`${isGzip ? gunzipSync(body) : body}`);
      const sent: SentBatch = {
        at: Date.now(),
        headers: request.headers,
        bytes: body.length,
        isGzip,
        batch,
        events: batch.events,
      };
      gateway.requests.push(sent);

      const fault = await gateway.fault?.(sent);
      if (fault === 'hang') return;
      if (fault === 'reset') return response.destroy();
      if (fault && fault !== 'lose-reply') {
        const { status, headers } = typeof fault === 'number' ? { status: fault, headers: {} } : fault;
        sent.status = status;
        return response.writeHead(status, { ...CORS, ...headers }).end();
      }
      const reply = await fetch(`${collectorUrl}/v1/events`, { method: 'POST', body });
      const answer = await reply.text();
      if (reply.ok) {
        gateway.rejected.push(...JSON.parse(answer).rejected);
        for (const event of sent.events) accepted.set(event.id, event);
      }
      if (fault) return response.destroy();
      sent.status = reply.status;
      return response.writeHead(reply.status, CORS).end(answer);
    } catch {
      // The browser or the collector went away in mid-request.
      return response.destroy();
    }
  });

  const gateway = {
    url: server.url,
    endpoint: `${server.url}/v1/events`,
    /** Every POST, with resends and refusals. */
    requests: [] as SentBatch[],
    /** Events that the collector found malformed. */
    rejected: [] as unknown[],
    preflights: 0,
    fault: undefined as ((sent: SentBatch) => Fault | undefined | Promise<Fault | undefined>) | undefined,
    /** What the collector has stored, once for each id, oldest first. */
    events: (type?: string) =>
      [...accepted.values()]
        .filter((event) => !type || event.type === type)
        .sort((a, b) => a.time - b.time || (a.id < b.id ? -1 : 1)),
    close: server.close,
  };
  return gateway;
}
