import type { QueueLimits } from '../pipeline/types.js';
import type { Rules } from '../visibility/types.js';
import {
  duration,
  jsonObject,
  list,
  oneOf,
  onOrOff,
  type Parser,
  type Parsers,
  percentage,
  positive,
  refuse,
  text,
  url,
  wholeNumber,
} from './parsers.js';
import type { Consent, TrackerOptions, VisibilityOptions } from './types.js';

export type Settings = TrackerOptions &
  Rules &
  QueueLimits &
  Required<Pick<TrackerOptions, 'consent' | 'sessionTimeout' | 'flushInterval' | 'requestTimeout'>>;

export const DEFAULTS: Settings = {
  percentageThreshold: 50,
  timeThreshold: 1000,
  repeat: 'view',
  rule: 'none',
  occlusion: false,
  dwell: false,
  renders: false,
  consent: 'full',
  userTracking: true,
  sessionTimeout: 1_800_000,
  flushInterval: 2000,
  requestTimeout: 10_000,
  maxQueueEvents: 10_000,
  maxQueueBytes: 5_000_000,
  maxQueueAge: 604_800_000,
  overflow: 'drop-oldest',
  worker: true,
};

export const CONSENT_LEVELS: Consent[] = ['full', 'performance', 'off', 'pending'];

export const consent: Parser<Consent> = oneOf(...CONSENT_LEVELS);

/** `Headers` refuses what `fetch` would, so a bad header is caught here and not in every request. */
export const headers: Parser<Record<string, string>> = (value) =>
  Object.fromEntries(new Headers(value instanceof Headers ? value : (jsonObject(value) as HeadersInit)));

export const selector: Parser<string> = (value) => {
  document.createElement('p').matches(value as string);
  return `${value}`;
};

export const VISIBILITY_PARSERS: Parsers<VisibilityOptions> = {
  percentageThreshold: percentage,
  timeThreshold: duration,
  repeat: oneOf('view', 'reentry'),
  rule: oneOf('mrc', 'mrc-video', 'none'),
  occlusion: onOrOff,
  dwell: onOrOff,
  renders: onOrOff,
};

export const OPTION_PARSERS: Parsers<TrackerOptions> = {
  ...VISIBILITY_PARSERS,
  endpoint: (value) => (/^http/.test(url(value)) ? url(value) : refuse('an HTTP URL')),
  apiKey: text,
  appName: text,
  appVersion: text,
  selector,
  idAttribute: text,
  consent,
  globalPrivacyControl: onOrOff,
  anonymousErrors: onOrOff,
  userTracking: onOrOff,
  queryAllowList: list,
  sessionTimeout: positive(duration),
  flushInterval: duration,
  requestTimeout: positive(duration),
  maxQueueEvents: positive(wholeNumber),
  maxQueueBytes: positive(wholeNumber),
  maxQueueAge: positive(duration),
  overflow: oneOf('drop-oldest', 'drop-newest'),
  maxAttempts: positive(wholeNumber),
  headers,
  worker: onOrOff,
  // A TrustedScriptURL must reach the Worker constructor as it is.
  workerUrl: (value) => value as string,
  localMode: onOrOff,
  debug: onOrOff,
};

/** A preset fixes both thresholds, so a collection that sets either one leaves its tracker's preset. */
export function rulesFor(settings: Settings, overrides: VisibilityOptions): Rules {
  const hasThresholds = (overrides.percentageThreshold ?? overrides.timeThreshold) !== undefined;
  const rules: Rules = { ...settings, rule: hasThresholds ? 'none' : settings.rule, ...overrides };
  if (rules.rule === 'none') return rules;
  return { ...rules, percentageThreshold: 50, timeThreshold: rules.rule === 'mrc' ? 1000 : 2000 };
}
