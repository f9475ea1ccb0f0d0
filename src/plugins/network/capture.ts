import { epochNow } from '../../host/clock.js';
import { isWebUrl, parseUrl } from '../../host/urls.js';
import type { PluginHost } from '../../tracker/plugin-types.js';
import { elapsedSince, hasAgreed, mayMeasure } from '../shared/calls.js';
import { linksOf } from '../shared/links.js';
import { matchesAny } from '../shared/options.js';
import { isOwnUrl } from '../shared/own-urls.js';
import { createLimiter } from '../shared/rate-limit.js';
import { createStamp } from '../shared/views.js';
import { createStartLog, watchResourceTiming } from './resource-timing.js';
import { contentLength } from './sizes.js';
import { traceIdOfServerTiming } from './trace.js';
import type { NetworkOptions, RequestResult } from './types.js';

const MAX_METHOD_LENGTH = 32;

export interface Capture {
  origin: string;
  /** Whether the request should get a `traceparent` header. */
  isTraced: boolean;
  /** What is known of the request so far. */
  known: RequestResult;
  /** Stops the clock ahead of `end`. */
  stopClock(): void;
  /** Logs the request. Only the first call of this or `respond` counts. */
  end(result: RequestResult): void;
  respond(status: number, header: (name: string) => string | null | undefined): void;
}

/** Gives nothing for a request that is not to be captured. */
export type BeginCapture = (method: unknown, url: unknown) => Capture | undefined;

/** A session id ends in random digits, so every tab and page of a session decides alike. */
const isSampled = (sessionId: string | undefined, rate: number): boolean =>
  rate === 1 || Number.parseInt(sessionId?.slice(-8) ?? '', 16) < rate * 2 ** 32;

export function createCapturer(host: PluginHost, options: Required<NetworkOptions>): BeginCapture {
  const limiter = createLimiter(host, options.rateLimits, 'request-rate-limit');
  const stamp = createStamp(host);
  const awaitDetails = options.autoCapture ? watchResourceTiming(host) : undefined;
  const noteStart = createStartLog();

  return host.guard((method, given) => {
    const url = parseUrl(String(given));
    if (!isWebUrl(url) || !mayMeasure(host)) return;
    const { href, origin } = url;
    if (isOwnUrl(href, host.options.endpoint) || matchesAny(options.ignore, href)) return;
    if (linksOf(host).isOwnRequest?.(href)) return;
    const ids = stamp();
    if (!isSampled(ids().sessionId, options.sampleRate)) return;

    const start = noteStart(href);
    const known: RequestResult = {};
    const fields = {
      time: epochNow(),
      method: String(method).slice(0, MAX_METHOD_LENGTH).toUpperCase(),
      url: host.cleanUrl(href) ?? origin,
    };
    const openActionId = linksOf(host).openActionId?.();
    let durationMs: number | undefined;
    let isClosed = false;

    function stopClock(): void {
      durationMs ??= elapsedSince(start.startedAt);
    }

    /** Stops the clock, and says whether the request is to be logged. */
    function close(): boolean {
      if (isClosed) return false;
      isClosed = true;
      stopClock();
      return limiter.admit();
    }

    function log({ status = 0, traceId = known.traceId, ...rest }: RequestResult): void {
      const earlierIds = ids();
      // The action's id lapses with the others when consent changes.
      const parentId = earlierIds.viewId && openActionId;
      const outcome = { ...known, ...rest, status, traceId, durationMs: durationMs ?? 0 };
      host.log({ type: 'request', ...fields, ...outcome, parentId, ...earlierIds });
    }

    return {
      origin,
      isTraced: hasAgreed(host) && options.traceOrigins.includes(origin),
      known,
      stopClock,
      end: host.guard((result) => close() && log(result)),
      respond: host.guard((status, header) => {
        if (!close()) return;
        const responseBytes = fields.method === 'HEAD' ? 0 : contentLength(header('content-length'));
        const traceId = traceIdOfServerTiming(header('server-timing'));
        const isComplete = responseBytes !== undefined && (traceId || origin === location.origin);
        if (isComplete || start.hasTwin || !awaitDetails) return log({ status, responseBytes, traceId });
        awaitDetails(href, start.startedAt, (details) =>
          log({
            status,
            responseBytes: responseBytes ?? details?.responseBytes,
            traceId: traceId ?? details?.traceId,
          }),
        );
      }),
    };
  });
}
