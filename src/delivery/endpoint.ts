import { epochNow } from '../host/clock.js';
import { type Device, watchDevice } from '../host/device.js';
import type { Reporter } from '../host/hub.js';
import { createCell, localShelf } from '../host/storage.js';
import type { Settings } from '../input/options.js';
import { outcomeOf } from '../pipeline/index.js';
import type { Reply } from '../pipeline/request.js';
import { LINK_VERSION, type PipelineConfig } from '../pipeline/types.js';
import { MAX_RETRY_AFTER_MS } from '../protocol/limits.js';
import { VERSION } from '../protocol/version.js';
import type { Visitor } from '../visitor/visitor.js';

const FRUGAL_INTERVAL_FACTOR = 5;

/** What the page knows of the endpoint: how to address it, and whether it wants to hear from us. */
export interface Endpoint {
  /** The battery takes a moment to answer, so it is asked as soon as consent allows sending. */
  prepare(): Device;
  config(paused: boolean): PipelineConfig;
  /** Whether it has asked any tab for a pause, or refused this page's credentials. */
  isRefusing(): boolean;
  onReply(reply: Reply): void;
  setHeaders(headers?: Record<string, string>): void;
  /** Changes when a tab is asked for a pause. */
  pauseKey: string;
}

export function createEndpoint(
  reporter: Reporter,
  settings: Settings,
  { siteKey, isInternal }: Visitor,
): Endpoint {
  const pauseKey = `${siteKey}:pause`;
  const pause = createCell<{ until: number }>(localShelf(pauseKey));
  let watched: Device | undefined;
  let isUnauthorised = false;

  const prepare = (): Device => (watched ??= watchDevice(reporter));

  function pausedUntil(): number {
    const until = Number(pause.get()?.until);
    const waitMs = until - epochNow();
    // More time left than any pause lasts means that the clock was set back.
    if (waitMs > 0 && waitMs <= MAX_RETRY_AFTER_MS) return until;
    if (until) pause.set();
    return 0;
  }

  return {
    prepare,
    config(paused) {
      const device = prepare();
      const { appName, appVersion, flushInterval, workerUrl, ...plain } = settings;
      return {
        ...plain,
        endpoint: settings.endpoint as string,
        flushInterval: flushInterval * (device.isFrugal() ? FRUGAL_INTERVAL_FACTOR : 1),
        context: {
          sdk: VERSION,
          appName,
          appVersion,
          ...device.context(),
          internal: isInternal() || undefined,
        },
        database: siteKey,
        linkVersion: LINK_VERSION,
        paused,
        retryAt: pausedUntil(),
      };
    },
    isRefusing: () => isUnauthorised || pausedUntil() > 0,
    onReply({ status, retryAt }) {
      isUnauthorised = outcomeOf(status) === 'unauthorised';
      if (retryAt) pause.set({ until: retryAt });
    },
    setHeaders(headers) {
      settings.headers = headers;
      isUnauthorised = false;
    },
    pauseKey,
  };
}
