import type { Guard } from '../visibility/types.js';
import type { PluginEvents, PluginHost } from './plugin-types.js';
import type { Problem, Stop } from './types.js';

const MAX_PROBLEMS = 100;

/** What every part of one tracker shares: its listeners, its error boundary and its end. */
export interface Hub extends Pick<PluginHost, 'on' | 'listen' | 'problems' | 'report'> {
  guard: Guard;
  /** Each listener gets what `make` returns. */
  emit<Name extends keyof PluginEvents>(name: Name, make?: () => PluginEvents[Name]): void;
  /** From now on, guarded functions do nothing. */
  close(): void;
}

type Listener = (value: never) => void;

const describe = (element: Element): string => `${element.outerHTML.slice(0, 160).split('>')[0]}>`;

export function createHub(isDebugging: () => boolean): Hub {
  const listeners = new Map<string, Set<Listener>>();
  const problems: Problem[] = [];
  const lifetime = new AbortController();
  let warnings = 0;
  let isReporting = false;

  const guard: Guard =
    (run) =>
    (...args) => {
      if (lifetime.signal.aborted) return undefined;
      try {
        return run(...args);
      } catch (error) {
        report({ code: 'fault', message: error instanceof Error ? error.message : 'something threw' });
        return undefined;
      }
    };

  const emit: Hub['emit'] = (name, make) => {
    for (const listener of [...(listeners.get(name) ?? [])]) listener(make?.() as never);
  };

  function report(problem: Problem): void {
    const { code, message, element } = problem;
    const isRepeat = problems.some((known) => known.message === message && known.element === element);
    // A listener that causes a problem would otherwise be called for ever.
    if (isReporting || (isRepeat && element)) return;
    if (!isRepeat) {
      if (problems.push(problem) > MAX_PROBLEMS) problems.shift();
      // Outages and blocked workers are handled, so they are no reason to fill a site's console.
      if (((code !== 'delivery' && code !== 'worker') || isDebugging()) && warnings++ < MAX_PROBLEMS) {
        console.warn('Seenkit:', ...(element ? [describe(element), message, element] : [message]));
      }
    }
    isReporting = true;
    emit('problem', () => problem);
    isReporting = false;
  }

  return {
    guard,
    emit,
    problems,
    report,
    on(name, listener): Stop {
      if (typeof listener !== 'function') throw new Error('a listener must be a function');
      const guarded = guard(listener);
      const named = listeners.get(name) ?? new Set();
      listeners.set(name, named.add(guarded));
      return () => void named.delete(guarded);
    },
    listen(target, type, listener) {
      const options = { capture: true, passive: true, signal: lifetime.signal };
      target.addEventListener(type, guard(listener as EventListener), options);
    },
    close() {
      lifetime.abort();
      listeners.clear();
    },
  };
}
