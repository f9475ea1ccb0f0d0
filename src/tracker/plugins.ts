import type { Hub } from './hub.js';
import type { PluginHost } from './plugin-types.js';
import type { Tracker } from './types.js';

/** Starts each plugin once, and lets a page wait for one that is still loading. */
export function createPlugins(
  hub: Hub,
  getHost: () => PluginHost,
  onMissing?: (name: string) => void,
): Pick<Tracker, 'use' | 'plugin'> {
  const apis = new Map<string, unknown>();
  const waiting = new Map<string, ((api: never) => void)[]>();

  return {
    use<Api>(plugin: { name: string; setup(host: PluginHost): Api }) {
      const { name } = plugin;
      if (!apis.has(name)) {
        apis.set(name, plugin.setup(getHost()));
        for (const resolve of waiting.get(name) ?? []) resolve(apis.get(name) as never);
      }
      return apis.get(name) as Api;
    },
    plugin: (name) =>
      new Promise((resolve) => {
        if (apis.has(name)) return resolve(apis.get(name) as never);
        const others = waiting.get(name);
        waiting.set(name, [...(others ?? []), resolve]);
        if (!others && onMissing) hub.guard(onMissing)(name);
      }),
  };
}
