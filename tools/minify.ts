import { minify } from 'terser';
import { minifySync } from 'vite';

/**
 * Property names that never leave the script, so the minifier may shorten them. None may be part of the public or
 * plugin API, of a stored format, of a message to the worker, or of a browser API.
 */
export const INTERNAL_NAMES = `
  positionOf observers onWrapper onMeasured placement sightings measuredAt neededArea latest releases fineRange
  boxesKnown lingering remeasure poll findBoxes forgetBoxes record settle drain gauge nodes rendered onRender isLive
  peak onExposure tracked countForAction review engine readContent itemOf outer stopTracking removeOwn retryAfterMs
  hold lift posted job schedule handOver acknowledge isRefused backedUp leaving backUp recover tidy erase
  expandSnapshots setPaused applyConsent allows choose coversBehaviour logSnapshot scansPage loadPlugin onClick
  applied applyOptions onHide identity order ratio share restart refresh isOpen current suspend emit
  canHandle serialize deserialize
  updateObservers subscriptions disposer addCallback consumerHost clearCallbacks onContextRequest onProviderRequest
  attachListeners dispatchRequest provided unsubscribe setValue
`
  .trim()
  .split(/\s+/);

/** Terser shortens names; Oxc then finds another 1%. */
export async function minifyScript(source: string, internalNames?: string[]): Promise<string> {
  const { code } = await minify(source, {
    ecma: 2020,
    compress: { passes: 3 },
    mangle: {
      properties: !!internalNames && { builtins: true, regex: new RegExp(`^(${internalNames.join('|')})$`) },
    },
    format: { comments: false },
  });
  return minifySync('script.js', code as string, { compress: { target: 'es2022' } }).code;
}
