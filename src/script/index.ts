import { defineElements } from '../elements/define.js';
import { list } from '../tracker/parsers.js';
import { startTracker } from '../tracker/tracker.js';
import type { Problem, Tracker } from '../tracker/types.js';

function start(tag: HTMLScriptElement | undefined): void {
  const options = { ...window.seenkitConfig, ...tag?.dataset };

  function loadPlugin(name: string, report: (problem: Problem) => void): void {
    const script = document.createElement('script');
    script.src = new URL(
      `seenkit-${encodeURIComponent(name)}.js`,
      new URL(options.scriptUrl ?? tag?.src ?? '', document.baseURI),
    ).href;
    script.nonce = tag?.nonce as string;
    script.onerror = () => report({ code: 'input', message: `could not load ${script.src}` });
    document.head.append(script);
  }

  const tracker = startTracker(options, { element: tag, scansPage: true, loadPlugin });
  const waiting = window.seenkitReady;
  // Started as plugins, so that a callback that throws is reported and stops no other.
  let callbackCount = 0;
  const push = (...callbacks: ((tracker: Tracker) => void)[]): void => {
    for (const callback of callbacks)
      tracker.use({ name: `ready ${callbackCount++}`, setup: () => callback(tracker) });
  };
  window.seenkit = tracker;
  window.seenkitReady = { push };
  if (Array.isArray(waiting)) push(...waiting);
  defineElements();
  for (const name of list(options.plugins ?? '')) tracker.plugin(name.toLowerCase());
}

// An element with the id "seenkit" is also `window.seenkit`.
if (!window.seenkit?.use) start((document.currentScript as HTMLScriptElement | null) ?? undefined);
