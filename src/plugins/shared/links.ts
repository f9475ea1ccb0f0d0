import type { PluginHost } from '../../tracker/plugin-types.js';
import type { LogError } from './error-log.js';

/** What one plugin offers the others. */
interface Links {
  /** From `timers`: the event id of the user action that was entered last and is still open. */
  openActionId?: () => string | undefined;
  /** From `errors`. */
  logError?: LogError;
  /** From `xray`: whether it asks this URL for figures. */
  isOwnRequest?: (url: string) => boolean;
}

/** Plugin scripts share no modules, so they meet on the tracker. */
export function linksOf(host: PluginHost): Links {
  const key = Symbol.for('seenkit.links');
  const tracker = host.tracker as unknown as Record<symbol, Links>;
  tracker[key] ??= {};
  return tracker[key];
}

/** The X-ray overlay's element, which measurements pass over. */
export const OVERLAY_TAG = 'seenkit-xray';
